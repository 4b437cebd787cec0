"""Algorithm 3: message passing.

A deletion can only hurt the targets whose regions hold the deleted vertex: its in-neighbours in the
CM-graph. Only they are checked again, where the baseline checks everyone.

Unlike the printed algorithm, a deleted vertex is never checked again, and neither is one whose own
check came after the message.

The paper's V_e is `due`, and V'_e is what is left in `unchecked` when a round ends.
"""

from itertools import count

from ifcs import events
from ifcs.paper.baseline import survives_check
from ifcs.paper.matcher import Matcher
from ifcs.paper.run import Run
from ifcs.paper.target_graph import TargetGraph


def verify_by_messages(run: Run, matcher: Matcher, cm_graph: TargetGraph) -> None:
    """Algorithm 3, lines 1-8."""
    unchecked = set(run.live)
    for number in count(1):
        due = sorted(unchecked)
        if not due:
            return
        if run.observer:
            run.observer(events.RoundStarted(number, tuple(due)))
        for target in run.control.each(due):
            unchecked.remove(target)
            if not survives_check(run, matcher, target):
                receivers = cm_graph.in_neighbours(target, run.deleted)  # line 6
                unchecked.update(receivers)
                run.stats.messages += len(receivers)
                if run.observer:
                    run.observer(events.MessagesSent(target, tuple(receivers)))
