"""Our pseudocode for each algorithm, and the line that each event belongs to."""

from ifcs import events
from ifcs.model.stats import Stage
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions
from ifcs.player.beats import TELLINGS
from ifcs.player.trace import CodeLine

# Each line is "name| text". Two spaces are one level of indentation.
_START = """
targets|candidates ← vertices of the target's type
"""
_EXPLORE = """
nlf|for each candidate v:
nlf-test|  delete v if it has too few neighbours (NLF)
forward|for each v, gather its region:
forward-open|  for each motif vertex u, from the target out:
forward-nlf|    skip vertices with too few neighbours for u
forward-test|    keep those that fit the sets filled so far
forward-close|  if some u has no candidate, delete v
backward|for each v, refine its region:
backward-open|  for each motif vertex u, from the far end:
backward-test|    keep those that fit the sets further out
backward-close|  if some u has no candidate, delete v
cm-edges|  link v to the other candidates in its region
size-filter|delete linked groups below the minimum size
"""
_ROUNDS = """
verify|repeat until a round deletes nobody:
round|  for each candidate v:
exists|    look for one instance around v
no-instance|    if there is none, delete v
"""
_MESSAGES = """
verify|put every candidate on the list to check
round|take each v off the list in turn:
exists|  look for one instance around v
no-instance|  if there is none, delete v, and
messages|    list again those whose regions held v
"""
_COUNT_ALL = """
count|for each member v:
instance|  list each instance around v
level|  record v's level and M-graph edges
score|for each connected part of the M-graph:
scored|  if it is large enough, compute its Gini
"""
_PRUNE = """
count|for each part of the CM-graph, small first:
seed|  grow a community from an unsettled vertex:
instance|    list each instance around member v
tied|    if one uses a pruned vertex, prune all
level|    record v's level and M-graph edges
bound|    bound the Gini from the levels known
pruned|    if bound > best score, prune all
probe|    add outsiders whose instances reach in
scored|  if it is large enough, compute its Gini
"""
_END = """
answer|return those with the lowest Gini
"""
_PROGRAMS = {
    "baseline": (_START, _ROUNDS, _COUNT_ALL, _END),
    "fva": (_START, _EXPLORE, _ROUNDS, _COUNT_ALL, _END),
    "fva-m": (_START, _EXPLORE, _MESSAGES, _COUNT_ALL, _END),
    "fva-l": (_START, _EXPLORE, _MESSAGES, _PRUNE, _END),
}
_DELETIONS = {
    Stage.NLF: "nlf-test",
    Stage.FORWARD: "forward-close",
    Stage.BACKWARD: "backward-close",
    Stage.VERIFY: "no-instance",
}


def pseudocode(motif: Motif, options: SearchOptions) -> list[CodeLine]:
    program = "\n".join(block.strip() for block in _PROGRAMS[options.algorithm])
    changes = [
        (motif.conditions, "vertices of the target's type", "the target's type, if its conditions hold"),
        (motif.conditions, "with too few neighbours for u", "that fail u's conditions or NLF"),
        (options.min_level > 1, "one instance", f"{options.min_level:,} instances"),
        (options.min_level > 1, "if there is none", "if there are fewer"),
    ]
    for applies, usual, instead in changes:
        program = program.replace(usual, instead) if applies else program
    lines = (line.split("|") for line in program.split("\n"))
    return [
        {"name": name, "text": text.strip(), "indent": (len(text) - len(text.lstrip())) // 2} for name, text in lines
    ]


def line_of(event: events.Event, stage: Stage) -> str:
    match event:
        case events.TargetDeleted():
            return _DELETIONS.get(stage, stage)
        case events.CandidateDropped(reason=events.TooFewNeighbours() | events.FailedCondition()):
            return "forward-nlf"
    return TELLINGS[type(event)].line.format(stage=stage)
