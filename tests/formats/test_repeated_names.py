"""A list in which one name has several rows."""

import ifcs

MARKS = "(a:pupil) RETURN a, avg(a.mark)"


def marks_in(tmp_path, rows, answers):
    (tmp_path / "class.csv").write_text(f"pupil,mark\n{rows}Di Fox,6\nEd Gray,8\nFay Hill,9\n")
    found = ifcs.workload(ifcs.load(tmp_path / "class.csv", answers=answers), MARKS)
    return {label: amount for _, label, amount in found.busiest(9) if label[0] < "D"}


def test_adding_up_gives_no_total_to_whoever_has_no_number(tmp_path):
    rows, answers = (
        "Ann Lee,3\nAnn Lee,4\nAnn Lee,\nBo Chen,\nCy Diaz,0\n",
        {"pupil:rows": "name", "mark:repeats": "add"},
    )
    assert marks_in(tmp_path, rows, answers) == {"Ann Lee": 7, "Cy Diaz": 0}


def test_numbering_namesakes_takes_no_name_that_someone_has(tmp_path):
    found = marks_in(tmp_path, "Ann Lee,3\nAnn Lee,4\nAnn Lee (1),2\n", {"pupil:rows": "row"})
    assert found == {"Ann Lee (1)": 2, "Ann Lee (2)": 3, "Ann Lee (3)": 4}
