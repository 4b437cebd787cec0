"""Named periods, people by periods, and what a trend's sentence says."""

import csv
from datetime import date

import openpyxl
import pytest

import ifcs
from ifcs.model.control import Control
from ifcs.workloads.choices import choices_of
from ifcs.workloads.trend import Trend
from tests.support.figures import texts_of
from tests.workloads.test_workload import HOURS, timesheet, trend_of

MONTHS = [
    (name, 200 if name == "Ann" else 230 if (name, month) == ("Bo", 5) else 150, f"2024-0{month}-10")
    for name in ("Ann", "Bo", "Cy")
    for month in range(1, 7)
]


def test_named_ranges_keep_their_order_count_both_ends_and_may_overlap():
    found = ifcs.workload(
        timesheet(("p", 1, "2023-12-31"), ("p", 2, "2024-02-29"), ("q", 4, "2024-03-01"), ("p", 8)), HOURS
    )
    ranges = {"Leap": (2024, 2024), "Winter": (date(2023, 12, 31), "2024-02"), "Never": ("1999-01-01", 1999)}
    parts = found.split("s.day", ranges=ranges)
    assert [(name, part.values) for name, part in parts.items()] == [
        ("Leap", {"q": 4, "p": 2}),
        ("Winter", {"p": 3}),
        ("Never", {}),
    ]
    with pytest.raises(ifcs.InputError, match="ends before it starts"):
        found.split("s.day", ranges={"Back": (2024, 2023)})


def test_two_eras_are_compared_as_two(ifcs_command):
    games = "(a:player)-[s]->(t:team) WHERE t.label ENDS WITH 'Yankees' RETURN a, sum(s.games)"
    eras = ["--range", "Dynasty", 1949, 1953, "--range", "The nineties", 1996, 2000]
    ran = ifcs_command("workload", "baseball", "--workload", games, "--by", "t.year", *eras)
    assert "From Dynasty to The nineties, the Gini" in ran.out and "unfinished" not in ran.out


def test_people_by_periods_reach_every_output_with_whoever_stands_out(tmp_path):
    found, split = ifcs.workload(timesheet(*MONTHS), HOURS), {"by": "s.day", "every": "month"}
    for name in ("a.periods.csv", "a.xlsx"):
        ifcs.save(found, tmp_path / name, above=180, **split)
    rows = list(csv.reader((tmp_path / "a.periods.csv").read_text().splitlines()))
    assert (rows[0][-2:], rows[2]) == (["2024-06", "above 180"], ["Bo", "Bo", *["150"] * 4, "230", "150", "2024-05"])
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["By period"]["G3"].value == 230
    texts = texts_of(ifcs.figure(found, above=180, **split).svg)
    assert {"230", "Above 180 hours: Ann in every period; Bo in 2024-05."} < set(texts)
    assert (
        "Ann is the busiest in 5 of 6 periods. Furthest above their own median of 150 is Bo, with 230 hours in 2024-05."
        in texts_of(ifcs.figure(found, **split).svg)
    )


def test_a_trend_names_its_turn_and_a_fall_in_the_headcount():
    turned = trend_of([70, 9, 8, 7, 6], [21, 20, 20, 20, 19], [6, 7, 8, 9, 70]).sentence
    assert turned.startswith("The trend turned in 2001.")
    assert "the top share fell to 21% in 2001. The lead passed from p0 in 2000 to p4 in 2002." in turned
    fewer = trend_of([700, *[10] * 30], [780, *[20] * 11]).sentence
    assert fewer.startswith("The work is shared by far fewer"), fewer


def test_a_whole_past_season_is_not_unfinished():
    seasons = timesheet(
        *(
            (f"p{at}", 1, f"{year}-{day}")
            for at in range(5)
            for year in (2000, 2001, 2002)
            for day in ("04-01", "07-01", "09-30")
        )
    )

    def marks(text):
        return [part.mark for part in Trend.of(ifcs.workload(seasons, text), "s.day", "year", "", Control()).parts]

    assert marks(HOURS) == ["", "", ""]
    assert marks(HOURS.replace("RETURN", "WHERE s.day < date('2002-08-01') RETURN")) == ["", "", "partial"]


def test_a_timesheet_is_first_measured_in_hours():
    assert choices_of(timesheet(*MONTHS), "P")[0].text == HOURS
