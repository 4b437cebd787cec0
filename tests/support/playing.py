"""A walkthrough as the Step through page records it."""

import json

import ifcs
from ifcs.drawing.layout import sketch_of
from ifcs.model.control import Control
from ifcs.options.steps import StepOptions
from ifcs.player.walkthrough import record_query, record_walkthrough
from ifcs.query import Query
from ifcs.teaching.lesson_file import dump_lesson


def walk(dataset, motif, options, follow=None, most_drawn=1000):
    everything = ifcs.search(dataset.graph, motif, algorithm="fva", min_level=options.min_level)
    query = Query(sketch_of(motif.pattern, motif.target), options, steps=StepOptions(follow or "", most_drawn))
    return record_walkthrough(dataset, query, everything, Control())


def saved(lesson, dataset):
    """What Save file gives."""
    return json.loads(dump_lesson(lesson, dataset, record_query(dataset, lesson.query(dataset), Control())))
