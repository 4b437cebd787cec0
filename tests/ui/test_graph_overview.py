"""The Data page's summary of a graph."""

from streamlit.testing.v1 import AppTest


def overview_of_many_types():
    from itertools import product

    import ifcs
    from ifcs.drawing.dataset import Dataset
    from ifcs.ui.views.data.graph_overview import overview

    types = {f"{number}{copy}": f"t{number}" for number in range(30) for copy in "ab"}
    edges = [(f"{tail}a", f"{head}b") for tail, head in product(range(30), repeat=2)]
    overview(Dataset("", "", "", ifcs.Graph.from_edges(types, [*edges, ("29b", "28a")])))


def test_a_large_schema_is_cut_to_its_commonest_kinds(monkeypatch):
    monkeypatch.setattr("ifcs.ui.components._component", lambda kind: lambda **given: None)
    page, tables = AppTest.from_function(overview_of_many_types, default_timeout=60), []
    for title in ("Types", "Edges by type", "Attributes", "Neighbours", "Tables"):
        page.session_state["contents"] = title
        assert not page.run().exception
        tables.append([each.value for each in page.dataframe])
    (types,), (kinds,), (attributes,), no_table, (vertices,) = tables  # this graph came from no tables
    assert (len(types), len(kinds), kinds.iloc[0].tolist()) == (30, 500, ["t29", "t28", "", 2])
    assert (len(attributes), no_table, len(vertices)) == (0, [], 60)
