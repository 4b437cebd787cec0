"""What the lessons with the player say."""

from ifcs import events
from ifcs.model.stats import Stage
from ifcs.teaching.lesson import ANSWER, At, Lesson, Question, Stop

_CHECK = (events.InstanceExists, events.TargetDeleted)
_DECISION = (events.CandidateKept, events.CandidateDropped)
_NEXT_MOVE = (events.CommunityPruned, events.CommunityScored, events.CommunityStarted, events.ComponentOpened)

_INSTANCES = (
    Stop(
        "This is the paper's own example, in the player. It shows a real run step by step: the graph in the middle,"
        " and a sentence below for each step. This lesson jumps to the steps that matter.",
        At(events.StageStarted),
    ),
    Stop(
        "The motif asks for an author, the target u3, who wrote two papers with two other authors. An instance"
        " puts a different graph vertex in each of the five places. One is lit, with v2 as the target.",
        At(events.InstanceCounted, "v2"),
        secret="v1",
    ),
    Stop(
        "Here are the same five vertices, with the motif's two arms swapped. It is another mapping, so it counts"
        " again. This motif's symmetry doubles every level, which changes no score.",
        At(events.InstanceCounted, "v2", nth=1),
        secret="v1",
    ),
    Stop(
        "A vertex's active level is the number of instances around it. For v2 that is 2.",
        At(events.LevelCounted, "v2"),
        secret="v1",
    ),
    Stop(
        "Back to v1, who has four papers and a different co-author on each. v6 is deleted and does not count.",
        At(events.InstanceCounted, "v1"),
        Question(
            "What will the active level of v1 be?",
            ("4", "6", "12", "16"),
            At(events.LevelCounted, "v1"),
            lambda event, _: str(event.level),
            "Any of 4 papers can be u2, and any of the other 3 can be u4.",
            "Choose a paper for u2, and then another for u4. The order matters.",
        ),
    ),
    Stop(
        "Authors who share an instance are joined in the M-graph, whose components are the communities. Gini says"
        " how unequal their levels are. v1 towers over this one.",
        At(events.CommunityScored, nth=1),
    ),
    Stop("In the other community everyone is equally active. Its Gini is 0, so it is the fairest.", ANSWER),
    Stop(
        "In short:",
        ANSWER,
        summary=(
            "An instance is a mapping, so a symmetric motif counts each copy more than once.",
            "A member has an instance that uses only members.",
            "The M-graph joins members, and each of its parts is a community.",
        ),
    ),
)

_BASELINE = (
    Stop(
        "Baseline has no cunning. It looks for one instance around every author, and deletes those that have"
        " none. v1 has one.",
        At(events.InstanceExists, "v1"),
    ),
    Stop(
        "v6 wrote only one paper, v14.",
        question=Question(
            "What happens next?",
            ("v6 stays", "v6 is deleted"),
            At(_CHECK, "v6"),
            lambda event, _: "v6 is deleted" if isinstance(event, events.TargetDeleted) else "v6 stays",
            "The motif needs two different papers around its target.",
            "How many papers does the target have in the motif?",
        ),
    ),
    Stop(
        "Round 1 is over, and v6 and v7 are gone. Someone's only instance may have used them.",
        question=Question(
            "How many authors does round 2 check?",
            ("0", "2", "8", "10"),
            At(events.RoundStarted, nth=1),
            lambda event, _: str(len(event.due)),
            "The baseline does not know who was hurt, so it checks all that are left.",
            "The baseline keeps no record of who needed whom.",
        ),
    ),
    Stop(
        "A round that deletes nobody ends the checks. Now every instance around every member is listed, for the"
        " levels and the M-graph.",
        At(events.LevelCounted, "v3"),
    ),
    Stop(
        "Each community is scored, and the lowest Gini wins. The waste lay in checking everyone again and in"
        " counting everyone. The next lessons trim both.",
        ANSWER,
    ),
    Stop(
        "In short, Baseline does three things:",
        ANSWER,
        summary=(
            "It deletes those with no instance, in rounds, until nobody goes.",
            "It lists every instance around those who are left.",
            "It scores every community.",
        ),
    ),
)

_EXPLORATION = (
    Stop(
        "Matching is dear, so cheap tests come first. The NLF filter only counts neighbours: u1 needs an edge to"
        " a B and to a C. v4 has no C.",
        At(events.TargetDeleted, "v4"),
    ),
    Stop(
        "Forward exploration fills a candidate set for u2, u3 and u4 in turn."
        " v1 points to v5, v6 and v8, all of type B.",
        question=Question(
            "Which one is dropped from u2?",
            ("v5", "v6", "v8"),
            At(events.CandidateDropped, "v1"),
            lambda event, names: names([event.vertex]),
            "u2 needs an edge from a D, and v5 has none.",
            "Look at the arrows into u2 in the motif, and at those into each of the three.",
        ),
    ),
    Stop(
        "The candidates of u3 are sought beside those of u2. But u3 also touches u1, and v1 has no edge to v9.",
        At(_DECISION, "v1", "v9"),
    ),
    Stop(
        "The forward region has seven edges. Each vertex was checked only against the sets filled before its own.",
        At(events.RegionClosed, "v1"),
        Question(
            "The backward pass checks the later sets. Which vertex goes?",
            ("v6", "v7", "v8", "v13"),
            At(events.CandidateDropped, "v1", stage=Stage.BACKWARD),
            lambda event, names: names([event.vertex]),
            "Its only D is v12, which never became a candidate of u4.",
            "Each candidate of u2 needs a D that is in the set of u4.",
        ),
    ),
    Stop(
        "Five edges are left, and the Regions tab has both passes side by side. The matcher will search only"
        " inside this region.",
        At(events.RegionClosed, "v1", stage=Stage.BACKWARD),
    ),
    Stop(
        "In short, FVA filters before it matches:",
        At(events.RegionClosed, "v1", stage=Stage.BACKWARD),
        summary=(
            "NLF counts neighbours.",
            "The forward pass gathers a region around each target.",
            "The backward pass drops what leads nowhere.",
        ),
    ),
)

_MESSAGES = (
    Stop(
        "The CM-graph, top right, has a dashed edge from each author to the authors in its region: those that its"
        " instances might need.",
        At(events.StageStarted, stage=Stage.SIZE_FILTER),
    ),
    Stop(
        "v6 outlived exploration, which lets one paper stand for both u2 and u4. A real instance needs two, and"
        " v20 lost its other author, v7.",
        At(events.TargetDeleted, "v6"),
    ),
    Stop(
        "Only an author whose region held v6 can be hurt by its deletion.",
        question=Question(
            "Who gets a message?",
            ("v1", "v1, v4", "v1, v2, v3, v4, v5", "Everyone"),
            At(events.MessagesSent, "v6"),
            lambda event, names: names(event.receivers),
            "Their regions held v6, so the CM-graph has an edge from each to it.",
            "Follow the red arrows into v6 back to where they start.",
        ),
    ),
    Stop("Round 2 checks these two. The baseline would check all eight.", At(events.RoundStarted, nth=1)),
    Stop(
        "Both still have an instance, so no more messages are sent and the checks end.",
        At(events.InstanceExists, nth=-1),
    ),
    Stop(
        "In short, FVA-M rechecks only who can be hurt:",
        At(events.InstanceExists, nth=-1),
        summary=(
            "The CM-graph records whose region holds whom.",
            "A deleted vertex sends a message back along those edges.",
        ),
    ),
)

_LOWER_BOUND = (
    Stop(
        "FVA-L takes the smallest CM-graph component first, to have a score to beat. Here that score is 0.",
        At(events.CommunityScored),
    ),
    Stop(
        "The next community has at most five members, and one level is known: 12. The other four could be 12 too,"
        " so the bound is still 0.",
        At(events.BoundComputed, "v1"),
    ),
    Stop(
        "Now 12 and 2 are known. The paper fills the three gaps as kindly as it can: with the median to add up the"
        " differences, and with the maximum to add up the levels. That gives 40 / (5 × 50).",
        At(events.BoundComputed, "v2"),
        padded=(((12, 2), 5, "paper"),),
    ),
    Stop(
        "Whatever the other three levels are, the Gini cannot be lower than that.",
        At(events.BoundComputed, "v2"),
        Question(
            "What happens next?",
            ("v3 is counted", "The community is pruned"),
            At((events.CommunityPruned, events.LevelCounted), nth=5),
            lambda event, _: (
                "The community is pruned" if isinstance(event, events.CommunityPruned) else "v3 is counted"
            ),
            "No three levels can bring it below 4/25, and the best is 0.",
            "Compare the bound with the best score so far.",
        ),
    ),
    Stop(
        "Had v3 been counted too, the paper's two lists would give 40 / (5 × 40) = 0.2. The tight"
        " bound uses one list, the kindest that could be real, and gets 60 / (5 × 40) = 0.3. It never prunes later.",
        At(events.CommunityPruned),
        padded=(((12, 2, 2), 5, "paper"), ((12, 2, 2), 5, "tight")),
    ),
    Stop("The answer is the baseline's, and v3, v4 and v5 were never counted.", ANSWER),
    Stop(
        "In short, FVA-L stops counting early:",
        ANSWER,
        summary=(
            "Small components go first, to give a score to beat.",
            "The levels known so far give a lower bound on the Gini.",
            "A bound above the best score prunes the community.",
        ),
    ),
)

_HIDDEN = (
    Stop(
        "This motif needs two papers with the same co-author. b and c share only one, but exploration cannot tell,"
        " so the CM-graph joins them.",
        At(events.CandidateEdgesAdded, "c"),
    ),
    Stop("The small component is scored first. Its Gini, 1/6, is the one to beat.", At(events.CommunityScored)),
    Stop("Counting around b finds no instance with c. The candidate edge was false.", At(events.LevelCounted, "b")),
    Stop(
        "Levels 32 and 2 push the bound above 1/6. The paper's text would now drop all five vertices of the component.",
        At(events.CommunityPruned),
        Question(
            "What does a correct search do next?",
            ("It stops, with f, g and h", "It grows a community from c", "It grows a community from e"),
            At(_NEXT_MOVE, nth=6),
            lambda event, names: f"It grows a community from {names([event.seed])}",
            "The bound speaks only for those linked to a by real instances: b and e.",
            "Was the edge between b and c real?",
        ),
    ),
    Stop("c and d have Gini 0. Dropping the whole component would have lost the true answer.", ANSWER),
    Stop(
        "In short:",
        ANSWER,
        summary=(
            "One component of the CM-graph can hold several communities.",
            "A bound may prune only the community that it was computed for.",
        ),
    ),
)

LESSONS = {
    "instances": Lesson("Instances and levels", "running-example", "baseline", _INSTANCES),
    "baseline": Lesson("The baseline", "running-example", "baseline", _BASELINE),
    "exploration": Lesson("Exploration", "exploration-example", "fva", _EXPLORATION),
    "messages": Lesson("Message passing", "message-passing-example", "fva-m", _MESSAGES),
    "lower-bound": Lesson("The lower bound", "running-example", "fva-l", _LOWER_BOUND, tight_from=4),
    "hidden-fairest": Lesson("The hidden fairest", "hidden-fairest", "fva-l", _HIDDEN, tight_from=len(_HIDDEN)),
}
