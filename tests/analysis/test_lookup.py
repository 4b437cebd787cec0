import pytest

import ifcs
from ifcs.analysis.lookup import find_vertices, vertex_named
from ifcs.drawing.catalogue import Catalogue

LABELS = ["Jose Abreu", "Bobby Abreu", "Zoë Østergård", "René Roy", "Rene Roy", "Пётр Łoś", "O’Neil"]


@pytest.fixture(scope="module")
def graph():
    ids = [f"p{at}" for at in range(len(LABELS))]
    names = dict(zip(ids, LABELS, strict=True))
    return ifcs.Graph.from_edges(dict.fromkeys(ids, "person"), [], labels=names, attributes={"alias": names})


@pytest.mark.parametrize(
    ("typed", "found", "are_near"),
    [
        ("José Abreu", ["Jose Abreu"], False),
        ("abreu  JOSÉ", ["Jose Abreu"], False),
        ("zoe ostergard", ["Zoë Østergård"], False),
        ("петр los", ["Пётр Łoś"], False),
        ("o'neil", ["O’Neil"], False),
        ("Jose Abrue", ["Jose Abreu"], True),
        ("Abreo", ["Jose Abreu", "Bobby Abreu"], True),
        ("Nobody", [], True),
    ],
)
def test_one_way_finds_a_vertex_a_name_in_a_condition_and_a_value(graph, typed, found, are_near):
    matches, catalogue = find_vertices(graph, typed), Catalogue(graph)
    assert ([graph.labels[vertex] for vertex in matches.places], matches.are_near) == (found, are_near)
    assert [each["title"] for each in catalogue.vertices_like("person", typed)] == found
    assert {each["title"] for each in catalogue.values_like(["person"], "alias", typed)} == set(found)


def test_a_name_is_taken_with_its_accents_first_and_never_for_a_near_one(graph):
    assert [vertex_named(graph, name, "person") for name in ("José Abreu", "rené roy", "Rene Roy", "p1")] == [
        0,
        3,
        4,
        1,
    ]
    with pytest.raises(ifcs.InputError, match=r"Several vertices are named 'Rène Roy'.*p3, p4"):
        vertex_named(graph, "Rène Roy", "person")
    with pytest.raises(ifcs.InputError, match="These come close: Jose Abreu"):
        vertex_named(graph, "Jose Abrue", "person")
