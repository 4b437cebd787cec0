"""An answer's summary on a page."""

from ifcs.reports.summary import Summary
from ifcs.ui.text import caption, headline, notice


def opening(summary: Summary, *more: str) -> None:
    headline(summary.finding, summary.figures, summary.counted, *more)
    for warning in summary.warnings:
        notice(warning, "warning")


def closing(summary: Summary) -> None:
    for sentence in summary.closing:
        caption(sentence)
