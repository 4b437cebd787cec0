import json

import pytest

import ifcs
from ifcs.formats.samples import samples
from ifcs.ui.session import Session
from ifcs.ui.views import ranking


@pytest.fixture
def drawn(monkeypatch):
    """Draws the ranking of some communities, and gives its data, its callback and the ranks chosen."""
    graph = ifcs.load("running-example")
    session = Session()
    communities = ifcs.search(graph, samples()["running-example"].motif).communities

    def draw(part, matches=None):
        shown, chosen = [], []
        monkeypatch.setattr(ranking.components, "show", lambda kind, key, *rest: shown.extend(rest))
        ranking.community_choice(
            session, communities[part], chosen.append, matches=matches and [*map(graph.index, matches)]
        )
        return *shown, chosen

    return draw


def test_a_click_on_a_ranking_that_has_been_replaced_opens_nothing(drawn):
    old, _, _ = drawn(slice(0, 2))
    new, on_event, chosen = drawn(slice(0, 1))
    on_event({"rank": 2, "version": old["version"]})
    on_event({"rank": 1, "version": new["version"]})
    assert chosen == [1]


def test_other_communities_of_the_same_number_get_their_own_rows(drawn):
    first, second = (json.loads(drawn(slice(at, at + 1))[0]["rows"]) for at in (0, 1))
    assert first == [[1, 3, 0, "v8, v9 and v10"]]
    assert second[0][2] > 0


def test_a_search_keeps_each_rank_and_names_the_member_that_was_found_first(drawn):
    [(rank, size, _, names)] = json.loads(drawn(slice(0, 2), ["v5"])[0]["rows"])
    assert (rank, size, names[:4]) == (2, 5, "v5, ")
    assert len(json.loads(drawn(slice(0, 2))[0]["rows"])) == 2
