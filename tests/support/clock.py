"""Time limits that are tested by the work done, and not by waiting."""

from itertools import count
from types import SimpleNamespace


def tick_at_each_look(monkeypatch):
    """Make a `Control` find that a second has passed each time that it looks at the clock."""
    monkeypatch.setattr("ifcs.model.control.time", SimpleNamespace(perf_counter=count().__next__))
    monkeypatch.setattr("ifcs.model.control.spare_bytes", lambda: 1 << 40)


def run_out_after(monkeypatch, owner, name):
    """Stop the clock until a function returns, and then move it on by an hour."""
    now, real = [0], getattr(owner, name)

    def slow(*arguments, **keywords):
        outcome = real(*arguments, **keywords)
        now[0] += 3600
        return outcome

    monkeypatch.setattr("ifcs.model.control.time", SimpleNamespace(perf_counter=lambda: now[0]))
    monkeypatch.setattr(owner, name, slow)
