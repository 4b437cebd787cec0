"""Exercises on other motifs than the paper's, and the edits of What if."""

import pytest

import ifcs
from ifcs.motif.sketch import SketchEdge
from ifcs.teaching import edits
from ifcs.teaching.practice.exercises import exercise
from tests.support.brute_force import Case
from tests.support.exercises import answers, case_of, nearest_miss


class WithForbiddenEdges(Case):
    def all_instances(self):
        def is_there(edge, instance):
            return (instance[edge.source], instance[edge.target], None) in self.edges

        every = super().all_instances()
        return [each for each in every if not any(is_there(edge, each) for edge in self.motif.forbidden)]


@pytest.mark.parametrize(
    ("text", "fewest_questions"),
    [
        ("(a:author)-->(p:paper)<--(b:author)", 4),
        ("(a:person)--(b:person)--(c:person)--(a)", 4),
        ("(a:player)-->(s:school)<--(b:player)-->(t:team)<--(a)", 5),
        ("(a:user)-->(b:user)-->(c:user) WHERE NOT (a)-->(c)", 4),
        ("(a:author)-->(p:paper)-->(v:venue)", 3),
    ],
)
def test_each_decision_that_is_asked_occurs_and_is_marked_by_the_definitions(text, fewest_questions):
    motif = ifcs.Motif.parse(text)
    data = exercise(1, motif)
    stops, case = data["lesson"]["stops"], case_of(data, motif)
    communities = WithForbiddenEdges(case.types, case.edges, motif).communities()
    levels = {member: level for each in communities for member, level in each.items()}
    label = {node["id"]: node["label"] for node in data["scene"]["nodes"]}
    assert len(answers(data)) >= fewest_questions
    assert nearest_miss(data) > 25
    for stop, right in zip(stops, answers(data), strict=False):
        prompt = stop["question"]["prompt"]
        targets = [label[vertex] for vertex, mark in stop["picture"]["marks"] if mark.get("target")]
        assert right, prompt
        assert len(stop["question"]["choices"]) > 1, prompt
        if "NLF" in prompt:
            assert levels.keys().isdisjoint(right)
        elif "level" in prompt:
            assert right == [str(levels[targets[0]])]
        elif "message" in prompt or "no candidate" in prompt:
            assert targets[0] not in levels


def test_a_large_motif_is_refused():
    with pytest.raises(ifcs.InputError, match="at most 6 vertices; this one has 7"):
        exercise(1, ifcs.Motif.parse("--".join(f"({name}:t)" for name in "abcdefg")))


def test_edits_go_into_words_and_come_back():
    words = ["-v18", "-v1>v11", "+v21:author@120,-40", "+v21>v16"]
    sketch = edits.with_edits("running-example", words)
    assert edits.edits_of("running-example", sketch) == words
    assert SketchEdge(source="v21", target="v16") in sketch.edges
    assert edits.edited_dataset(edits.key_of("running-example", sketch)).graph.types == {"author": 11, "paper": 9}
    with pytest.raises(ifcs.InputError, match=r"'\+v1>v99' does not fit"):
        edits.with_edits("running-example", ["+v1>v99"])
