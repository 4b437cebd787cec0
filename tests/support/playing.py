"""A walkthrough as the Step through page records it."""

import ifcs
from ifcs.drawing.layout import sketch_of
from ifcs.player.excerpt import following, whole_graph
from ifcs.player.walkthrough import record_walkthrough


def walk(dataset, motif, options, follow=None, most_drawn=1000):
    everything = ifcs.search(dataset.graph, motif, algorithm="fva", min_level=options.min_level)
    excerpt = following(dataset.graph, everything, follow, most_drawn) if follow else whole_graph(dataset.graph, motif)
    return record_walkthrough(dataset, sketch_of(motif.pattern, motif.target), options, excerpt, everything)
