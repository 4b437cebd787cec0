"""An answer's summary, and its funnel. That is plain HTML, since Plotly takes over a second to start in a browser."""

import streamlit as st

import ifcs
from ifcs.reports.summary import Summary
from ifcs.ui.text import caption, figures, headline, notice


def opening(summary: Summary, *more: str) -> None:
    headline(summary.finding, summary.figures, summary.counted, *more)
    for warning in summary.warnings:
        notice(warning, "warning")


def closing(summary: Summary) -> None:
    for sentence in summary.closing:
        caption(sentence)


def funnel(result: ifcs.SearchResult) -> None:
    stages = result.stats.stages
    most = max((each.candidates for each in stages), default=0) or 1
    rows = "".join(
        f'<tr><th scope="row">{each.stage.heading}</th>'
        f'<td><div style="width: {each.candidates / most:.1%}; min-width: {2 * bool(each.candidates)}px"></div></td>'
        f"<td>{each.candidates:,}</td><td>{each.seconds:.3f} s</td></tr>"
        for each in stages
    )
    st.html(f'<table class="ifcs-funnel" aria-label="Candidates left after each stage, and its time">{rows}</table>')


def work_done(result: ifcs.SearchResult) -> None:
    stats = result.stats
    counters = {
        "existence checks": stats.existence_checks,
        "vertices counted": stats.vertices_counted,
        "instances listed": stats.instances_listed,
    }
    figures({name: f"{count:,}" for name, count in counters.items()} | {"seconds": f"{stats.seconds:.2g}"})
    funnel(result)
