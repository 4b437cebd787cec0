"""What the browser needs to write a lesson on a run: each step's moment, and the questions that can be asked."""

from ifcs.drawing.scene import Json
from ifcs.player.walkthrough import Recording
from ifcs.teaching.lesson import LONGEST_TEXT, LONGEST_TITLE, MOST_STOPS, Lesson, step_of_stop
from ifcs.teaching.moments import RunMoments
from ifcs.teaching.questions import KINDS, Examiner


def writer_data(lesson: Lesson, recording: Recording) -> Json:
    """A stop goes out and comes back as its file holds it. Its `step` is None if it does not happen in this run."""
    moments, examiner = RunMoments(recording), Examiner(recording)
    written = [moment.model_dump(exclude_defaults=True) for moment in moments.of_steps]
    offers = []
    for ask, kind in KINDS.items():
        for stops, step in examiner.stops_for(ask):
            offer: Json = {"ask": ask, "title": kind.title, "first": stops.start, "last": stops.stop - 1}
            if ask == "level":
                offer["title"] += f" {recording.result.graph.labels[recording.trace['steps'][step]['target']]}"
                offer["about"] = written[step]
            offers.append(offer)
    stops_written = [
        {"stop": stop.model_dump(mode="json", exclude_defaults=True), "step": step_of_stop(stop, moments)}
        for stop in lesson.stops
    ]
    limits = {"title": LONGEST_TITLE, "text": LONGEST_TEXT, "stops": MOST_STOPS}
    return {"title": lesson.title, "stops": stops_written, "moments": written, "offers": offers, "limits": limits}
