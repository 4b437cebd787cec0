"""Following a vertex of a real graph: each sentence is held against the facts that the player draws."""

import re
from functools import cache
from random import Random

import pytest

import ifcs
from ifcs import events
from ifcs.drawing.layout import sketch_of
from ifcs.model.control import Control
from ifcs.options import SearchOptions
from ifcs.options.steps import StepOptions
from ifcs.player.beats import OtherWork, Reason, SearchEnded
from ifcs.player.walkthrough import record_walkthrough
from ifcs.query import Query
from ifcs.ui.library import shared_dataset

AWARD_AND_SCHOOL = "(u1:player)-->(u2:school)<--(u3:player)-->(u4:award)<--(u1)"
SPARSE_MOTIFS = [
    "(a:spoke)-->(b:spoke)-->(a)",
    "(a:spoke)-->(b:spoke)-->(c:spoke)-->(d:spoke)",
    "(a:spoke)-->(b:spoke)-->(c:spoke)-->(a)",
    "(a:spoke)<--(b:spoke)-->(c:spoke), (b)-->(d:spoke)",
    "(a:spoke)-->(h:hub)-->(b:spoke)<--(a)",
    "(a:spoke)-->(h:hub)-->(b:spoke) WHERE a.feet > 5000 AND b.feet > 5000 AND NOT (a)--(b)",
    "(a:hub)-[f]->(b:hub)-[g]->(c:hub) WHERE f.miles < 200 AND g.miles < 200",
]


@cache
def every_community(sample, motif, min_level):
    return ifcs.search(shared_dataset(sample).graph, motif, min_level=min_level)


def followed(sample, motif, follow, most_drawn=60, **options):
    dataset, options = shared_dataset(sample), SearchOptions(**options)
    everything = every_community(sample, motif, options.min_level)
    query = Query(sketch_of(motif.pattern, motif.target), options, steps=StepOptions(follow, most_drawn))
    return record_walkthrough(dataset, query, everything, Control())


def random_following(seed):
    rng, sample = Random(seed), "air-routes" if seed % 3 else "southern-women"
    graph = shared_dataset(sample).graph
    motif = ifcs.Motif.parse(rng.choice(SPARSE_MOTIFS)) if seed % 3 else ifcs.random_motif(graph, 3 + seed % 2, seed)
    options = {
        "algorithm": rng.choice(["baseline", "fva", "fva-m", "fva-l", "fva-l"]),
        "matcher": "compiled",
        "min_size": rng.choice([1, 1, 4]),
        "min_level": rng.choice([1, 1, 1, 3]),
    }
    members = [each for community in every_community(sample, motif, 1).communities for each in community.members]
    anyone = [graph.ids[vertex] for vertex in graph.vertices_of(motif.target_type)]
    kind = rng.choice(["vertex", "vertex", "community"])
    follow = f"{kind}:{rng.choice(rng.choice([members, members, anyone]) or anyone)}"
    return followed(sample, motif, follow, rng.choice([6, 20, 60]), **options), follow


def check_pictures(recording):
    """Names are looked for in the text itself, so a sentence cannot slip one past the player."""
    trace, labels = recording.trace, recording.result.graph.labels
    drawn, linked = ({node["id"] for node in trace[scene]["nodes"]} for scene in ("scene", "linkScene"))
    all_text = " ".join(step["text"] for step in trace["steps"])
    spoken = sorted({label for label in labels if label in all_text}, key=len, reverse=True)
    any_name = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, spoken))})(?!\w)")
    links = {(link["from"], link["to"]): link for link in trace["links"]}
    for now, (step, event) in enumerate(zip(trace["steps"], recording.events, strict=True)):
        named = set(step["named"])
        assert set(any_name.findall(step["text"])) <= {labels[vertex] for vertex in named}, step
        assert named <= drawn, step
        match event:
            case events.LevelCounted(target, level, neighbours, false):
                assert trace["levels"][target] == (now, f"{level:,}"), step
                for fact, others in (("real", neighbours), ("refuted", false)):
                    assert all(links[target, other][fact] <= now for other in named.intersection(others)), step
            case events.CandidateEdgesAdded(target):
                assert all(links[target, other]["candidate"] <= now for other in named - {target}), step
            case events.TargetDeleted(target):
                assert any(stamp <= now and state == "deleted" for stamp, state in trace["states"][target]), step
            case events.RegionClosed(candidates=candidates):
                region = trace["regions"][step["region"]]
                shown = {(each["role"], each["vertex"]) for each in region["candidates"] if "dropped" not in each}
                assert shown == {(role, at) for role, found in candidates.items() for at in found if at in drawn}, step
                assert region["sizes"] == {role: len(found) for role, found in candidates.items()}
        if isinstance(event, events.LevelCounted | events.CandidateEdgesAdded | events.MessagesSent) and named - {
            event.target
        }:
            assert named <= linked, step


def states_in_the_run(result):
    """Run the search again, and give each event with all the states that have changed since the one before."""
    seen = []
    ifcs.search(result.graph, result.motif, observer=seen.append, watch=[], **result.options.keywords())
    for event in seen:
        match event:
            case events.TargetDeleted(target):
                yield event, {target: "deleted"}
            case events.InstanceExists(target):
                yield event, {target: "checked"}
            case events.MessagesSent(_, receivers):
                yield event, dict.fromkeys(receivers, "due")
            case events.CommunityPruned(members) | events.TiedToPruned(members=members):
                yield event, dict.fromkeys(members, "pruned")
            case events.CommunityTooSmall(members):
                yield event, dict.fromkeys(members, "small")
            case events.CommunityScored(levels):
                yield event, dict.fromkeys(levels, "member")
            case _:
                yield event, {}


def check_marks(recording):
    """Each step has the run's marks at its event. A step that stands for many has those of some later event."""
    trace, result = recording.trace, recording.result
    drawn, state, moments = {node["id"] for node in trace["scene"]["nodes"]}, {}, []
    for event, changes in states_in_the_run(result):
        state = state | seen if (seen := {vertex: changes[vertex] for vertex in drawn & changes.keys()}) else state
        moments.append((event, state))
    winners = drawn & {result.graph.index(member) for each in result.fairest for member in each.members}
    moments.append((SearchEnded(), state | dict.fromkeys(winners, "fairest")))
    at = 0
    for now, (step, event) in enumerate(zip(trace["steps"], recording.events, strict=True)):
        shown = {vertex: name for vertex, history in trace["states"].items() for stamp, name in history if stamp <= now}
        own = next((place for place in range(at, len(moments)) if moments[place][0] == event), None)
        if own is None or " Here the search " in step["text"]:
            own = next((place for place in range(at, len(moments)) if moments[place][1] == shown), at)
        assert shown == moments[own][1], step
        at = own
    for vertex, (stamp, level) in trace["levels"].items():
        assert vertex in trace["steps"][stamp]["named"]
        assert f"level {level}" in trace["steps"][stamp]["text"]


def check_subject(recording, vertex_id):
    graph, steps, result = recording.result.graph, recording.trace["steps"], recording.result
    assert graph.labels[graph.index(vertex_id)] in steps[0]["text"]
    assert recording.trace["followed"] == [graph.index(vertex_id)]
    folded = [step["stage"] for step, each in zip(steps, recording.events, strict=True) if isinstance(each, OtherWork)]
    assert len(folded) == len(set(folded))
    reason = ifcs.explain(graph, result.motif, vertex_id, result.min_size, min_level=result.options.min_level)
    told = " ".join(each.text for each in recording.events if isinstance(each, Reason))
    assert steps[-1]["text"].startswith(reason.sentences[0])
    assert [sentence for sentence in reason.sentences if sentence not in told] == []


@pytest.mark.parametrize("seed", range(18))
def test_whatever_a_sentence_names_is_drawn_at_that_step(seed):
    recording, follow = random_following(seed)
    check_pictures(recording)
    check_marks(recording)
    if follow.startswith("vertex:"):
        check_subject(recording, follow.removeprefix("vertex:"))


def test_a_winner_and_a_pruned_player_are_followed_without_strangers():
    motif = ifcs.Motif.parse(AWARD_AND_SCHOOL)
    told = {}
    for player in ("schmimi01", "bondsba01"):
        recording = followed("baseball", motif, f"vertex:{player}", algorithm="fva-l")
        check_pictures(recording)
        check_marks(recording)
        check_subject(recording, player)
        told[player] = [step["text"] for step in recording.trace["steps"]]
    assert told["schmimi01"][2].startswith("Mike Schmidt passes")
    assert "Bob Brenly has active level 2, with M-graph edges to Mike Schmidt and Steve Swisher." in told["schmimi01"]
    assert any("among the 95 of these 110 not yet scored or pruned" in text for text in told["bondsba01"])
    assert any(text.startswith("Away from what we follow, the search prunes Bob Stinson") for text in told["bondsba01"])
    assert recording.trace["groups"][-1]["sum"].startswith("The 16 known here are part of a community of 110.")
