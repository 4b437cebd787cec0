"""Reading a lesson or an exercise as the browser gets it."""

from tests.support.brute_force import Case


def answers(data):
    questions = [stop["question"] for stop in data["lesson"]["stops"] if "question" in stop]
    places = ([each.get("vertices", range(99)).index(right) for right in each["correct"]] for each in questions)
    return [sorted(each["choices"][at] for at in found) for each, found in zip(questions, places, strict=True)]


def case_of(data, motif):
    nodes = {node["id"]: node for node in data["scene"]["nodes"]}
    edges = [(nodes[edge["from"]]["label"], nodes[edge["to"]]["label"], None) for edge in data["scene"]["edges"]]
    return Case({node["label"]: node["kind"] for node in nodes.values()}, edges, motif)


def nearest_miss(data):
    """How close an edge comes to the centre of a vertex that it does not end at."""
    places = {node["id"]: complex(node["x"], node["y"]) for node in data["scene"]["nodes"]}
    return min(
        abs(point - tail - min(max(((point - tail) / (head - tail)).real, 0), 1) * (head - tail))
        for tail, head in ((places[edge["from"]], places[edge["to"]]) for edge in data["scene"]["edges"])
        for point in places.values()
        if point not in (tail, head)
    )
