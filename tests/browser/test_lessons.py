"""Arriving, the lessons, practice, and the course as a static site."""

import re
from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ifcs.teaching.course import COURSE
from ifcs.teaching.practice.exercises import exercise
from tests.browser.gestures import (
    button,
    centre,
    choose,
    connect,
    download,
    exported,
    go_to,
    headline,
    sentence,
    settle,
    upload,
    vertex,
)


def guide(page):
    return page.locator(".guide")


def answer(page, question, is_right):
    """A wrong answer is the first option that is neither right nor yet refused; with vertices, that one alone."""
    options, values = page.locator(".answers button"), question.get("vertices", range(len(question["choices"])))
    right = [values.index(each) for each in question["correct"]]
    wrong = [at for at in range(len(values)) if at not in right and options.nth(at).is_enabled()]
    if "vertices" not in question:
        options.nth((right if is_right or not wrong else wrong)[0]).click()
        return
    for at in range(len(values)):
        if (options.nth(at).get_attribute("aria-pressed") == "true") != (at in (right if is_right else wrong[:1])):
            options.nth(at).click()
    button(page, "Check").click()


def go_through(page, stops, is_right_at_once):
    expect(guide(page).first).to_contain_text(stops[0]["text"])
    settle(page)
    for number, stop in enumerate(stops, start=1):
        expect(guide(page)).to_contain_text(stop["text"])
        if question := stop.get("question"):
            if not is_right_at_once:
                answer(page, question, is_right=False)
                expect(page.locator(".verdict")).to_contain_text(re.compile("Not quite.*Try again"))
                expect(page.locator(".answers .right")).to_have_count(0)
            answer(page, question, is_right=True)
            expect(page.locator(".verdict")).to_have_text(f"Right. {question['explanation']}")
        assert page.locator(".guide .text").evaluate("text => text.scrollHeight <= text.clientHeight"), stop["text"]
        if number < len(stops):
            page.keyboard.press("PageDown")


def canvases_agree(page):
    sizes = "all => all.map((box) => [...box.querySelectorAll('canvas')].map((each) => each.clientHeight))"
    return all(edges == overlay for edges, overlay in page.locator(".canvas").evaluate_all(sizes))


def test_a_newcomer_is_welcomed_once_and_a_term_explains_itself(visit, server):
    page = visit(server)
    expect(headline(page)).to_contain_text("The fairest community")
    expect(page.get_by_role("link", name="the paper by")).to_have_attribute("href", re.compile("2404.12107"))
    settle(page)
    page.locator(".ifcs-headline [data-term=gini]").hover()
    expect(page.get_by_role("tooltip")).to_contain_text("How unequal")
    button(page, "See the paper's examples").click()
    expect(button(page, "Overview")).to_have_attribute("aria-pressed", "true")
    page.locator(".links [data-term]").focus()
    expect(page.get_by_role("tooltip")).to_contain_text("candidate M-graph")
    page.goto(server)
    expect(headline(page)).to_contain_text("The fairest community")
    expect(page.locator(".welcome")).to_be_hidden()


def test_each_lesson_leads_to_the_next(visit, server):
    page = visit(server + "/lessons")
    for unit in COURSE.values():
        expect(guide(page).first).to_contain_text(unit.data()["lesson"]["stops"][0]["text"])
        settle(page)
        while not page.get_by_role("button", name="Next: ").is_visible():
            page.keyboard.press("PageDown")
        assert canvases_agree(page), unit.title
        page.get_by_role("button", name="Next: ").click()
    expect(guide(page)).to_contain_text("You are FVA-L")


def test_the_static_site_has_it_all_offline(visit, ifcs_command, tmp_path):
    assert ifcs_command("course", tmp_path / "site", "--exercises", 2, "--seed", 5).status == 0
    assert ifcs_command("course", tmp_path).status == 2
    page = visit((tmp_path / "site" / "index.html").as_uri())
    page.context.set_offline(True)
    expect(page.get_by_text("NLF: neighbourhood label frequency")).to_be_visible()
    page.get_by_role("link", name="Why a fair community?").click()
    for unit in COURSE.values():
        go_through(page, unit.data()["lesson"]["stops"], is_right_at_once=False)
        page.keyboard.press("PageDown")
    go_through(page, exercise(5)["lesson"]["stops"], is_right_at_once=True)
    expect(guide(page)).to_contain_text("Your score: 5 of 5")
    page.keyboard.press("PageDown")
    expect(page.locator(".graph header")).to_contain_text("Exercise 6")


def test_a_practice_round_by_its_link_with_every_first_answer_wrong(visit, server):
    page, stops = visit(server + "/lessons?lesson=practice&seed=43"), exercise(43)["lesson"]["stops"]
    go_through(page, stops, is_right_at_once=False)
    expect(guide(page)).to_contain_text("Your score: 0 of 5")
    page.wait_for_url(re.compile("stop=6$"))
    page.reload()
    expect(guide(page)).to_contain_text("Your score: 0 of 5")
    page.keyboard.press("PageUp")
    expect(page.locator(".verdict")).to_contain_text("Right.")
    page.keyboard.press("PageDown")
    guide(page).get_by_role("button", name="New exercise").click()
    expect(guide(page)).to_contain_text("1 of 6")
    page.wait_for_url(re.compile(r"seed=(?!43\b)\d+$"))


def test_a_wrong_pick_is_let_go_and_the_glossary_loses_nothing(visit, server):
    page = visit(server + "/lessons?lesson=problem&stop=2")
    expect(button(page, "Check")).to_be_disabled()
    for name in ("A", "Check", "F", "Check"):
        button(page, name).click()
    expect(page.locator(".verdict")).to_contain_text("Right.")
    for part, shown in (("Glossary", ".glossary"), ("Lessons", ".verdict")):
        settle(page)
        page.get_by_role("radio", name=part).click()
        expect(page.locator(shown)).to_be_visible()
    page.keyboard.press("ArrowRight")
    expect(guide(page)).to_contain_text("3 of 9")


def test_a_teacher_writes_a_lesson_and_a_student_finishes_it_offline(visit, server, ifcs_command, tmp_path):
    page, line = visit(server + "/steps?algorithm=fva-l"), "<b>One</b> *paper* is too few."
    button(page, "Write a lesson").click()
    page.get_by_label("Title").fill("Mine")
    for stage, text in (("Answer", "The end."), ("NLF", line)):
        page.locator(".scrubber").get_by_text(stage).click()
        button(page, "Keep this step as a stop").click()
        page.get_by_label("What to say here").fill(text)
    page.get_by_label("Question", exact=True).select_option(label="Who is deleted next?")
    page.get_by_label("Move stop 2 up").click()
    download(page, "Save file").save_as(file := tmp_path / "mine.json")
    button(page, "Try as a student").click()
    expect(guide(page)).to_contain_text(line)

    student = visit(server + "/lessons")
    settle(student)
    student.get_by_role("button", name="Your own").click()
    upload(student, file)
    expect(guide(student)).to_contain_text(line)

    assert ifcs_command("course", tmp_path / "site", "--exercises", 0, "--lesson", file).status == 0
    student.goto((tmp_path / "site" / "index.html").as_uri())
    student.context.set_offline(True)
    student.get_by_role("link", name="Mine").click()
    button(student, "v6").click()
    student.keyboard.press("PageDown")
    expect(guide(student)).to_contain_text("Your score: 1 of 1 at the first try.The end.")


def test_a_refused_save_changes_nothing_and_a_reload_loses_no_remark(visit, server):
    page = visit(server + "/steps?algorithm=fva-l")
    button(page, "Write a lesson").click()
    page.locator(".scrubber").get_by_text("NLF").click()
    button(page, "Keep this step as a stop").click()
    choose(page, "Algorithm", "Baseline")
    expect(page.locator(".writer .stop")).to_contain_text("Does not happen")
    button(page, "Save file").click()
    expect(page.locator(".writer .problem[role=status]")).to_contain_text("Stop 1 or its question does not happen")
    go_to(page, "Lessons")
    settle(page)
    page.get_by_role("combobox", name="Lesson").first.fill("A lesson on")
    page.get_by_role("option", name="A lesson on").click()
    expect(sentence(page)).to_contain_text("The NLF filter asks")
    button(page, "Edit").click()
    page.locator(".writer .stop").click()
    page.get_by_label("What to say here").fill("Just typed.")
    page.reload()
    expect(sentence(page)).to_be_visible()
    settle(page)
    if button(page, "Write a lesson").is_visible():
        button(page, "Write a lesson").click()
    expect(page.locator(".writer .stop")).to_contain_text("Just typed.")


def test_a_lesson_stays_on_the_part_of_the_graph_that_it_was_written_on(visit, server):
    page = visit(server + "/steps?" + urlencode({"graph": "running-example", "only": "(a:author) WHERE a.id <> 'v7'"}))
    button(page, "Write a lesson").click()
    button(page, "Keep this step as a stop").click()
    button(page, "Try as a student").click()
    expect(guide(page)).to_contain_text("1 of 1")
    expect(sentence(page)).to_contain_text("starts with 9 candidates")
    button(page, "Edit").click()
    expect(page.locator(".writer .stop")).to_contain_text("starts with 9 candidates")


def test_back_returns_to_the_last_stop_and_an_export_hides_the_answer_again(visit, server, tmp_path):
    last = len(COURSE["instances"].data()["lesson"]["stops"])
    page = visit(f"{server}/lessons?lesson=instances&stop={last}")
    page.get_by_role("button", name="Next: ").click()
    expect(guide(page)).to_contain_text("no cunning")
    page.wait_for_url(re.compile("lesson=baseline"))
    settle(page)
    page.go_back()
    expect(guide(page)).to_contain_text(f"{last} of {last}")
    while not button(page, "Show the answer").is_visible():
        guide(page).get_by_role("button", name="Back").click()
    asked = sentence(page).inner_text()
    button(page, "Show the answer").click()
    expect(sentence(page)).not_to_have_text(asked)
    exported(page, "Page that plays offline").save_as(tmp_path / "lesson.html")
    expect(sentence(visit((tmp_path / "lesson.html").as_uri()))).to_have_text(asked)


def test_a_link_carries_the_stop_and_a_level_is_kept_back_until_it_is_asked_for(visit, server):
    page = visit(server + "/lessons?lesson=instances&stop=4")
    expect(sentence(page)).to_contain_text("v2 has active level 2")
    expect(page.locator(".scores")).not_to_contain_text("12")
    page.keyboard.press("PageDown")
    page.wait_for_url(re.compile("stop=5$"))
    page.keyboard.press("PageDown")
    expect(page.locator(".scores")).to_contain_text("12")
    choose(page, "Lesson", "3. The baseline")
    expect(guide(page)).to_contain_text("no cunning")
    page.keyboard.press("ArrowRight")
    expect(guide(page)).to_contain_text("v6 wrote only one paper")


def test_the_playground_follows_its_levels(visit, server):
    page = visit(server + "/lessons?lesson=playground")
    expect(page.get_by_text("Tight bound: 60 / (5 × 40) = 3/10")).to_be_visible()
    page.get_by_text("Hide v3").click()
    expect(page.get_by_text("Paper's bound: 40 / (5 × 50) = 4/25")).to_be_visible()


def test_what_if_changes_the_answer_marks_a_challenge_and_can_be_stepped_through(visit, server):
    page = visit(server + "/lessons?lesson=what-if")
    settle(page)
    connect(page, "v6", "v16")
    expect(page.get_by_text("Solved: Add one edge that makes v6 a member.")).to_be_visible()
    page.mouse.click(*centre(vertex(page, "v18")))
    page.keyboard.press("Delete")
    expect(headline(page)).to_contain_text("Fairest: {v1, v2, v3, v4, v5, v6}")
    page.wait_for_url(re.compile("v18"))
    page = visit(page.url + "&min_size=7")
    expect(headline(page)).to_contain_text("Fairest: {v1, v2, v3, v4, v5, v6}")
    settle(page)
    button(page, "Step through").click()
    expect(sentence(page)).to_contain_text("starts with 10 candidates")
    page.keyboard.press("End")
    expect(sentence(page)).to_contain_text("{v1, v2, v3, … 6 in all}")


def test_a_motifs_picture_and_a_teams_do_not_take_each_others_place(visit, server):
    page = visit(server + "/lessons?lesson=what-if&graph=southern-women")
    expect(page.locator(".ifcs.figure svg")).to_be_visible()
    go_to(page, "Teams")
    expect(page.locator(".st-key-form-a-team svg").get_by_text("Evelyn Jefferson").first).to_be_attached()
    go_to(page, "Lessons")
    expect(page.locator(".ifcs.figure svg")).to_be_visible()


@pytest.mark.parametrize(
    "address", ["/steps?graph=running-example&step=30", "/lessons?lesson=messages&stop=3", "/lessons?lesson=practice"]
)
def test_on_a_phone_the_sentence_and_the_buttons_are_on_the_first_screen(visit, server, address):
    page = visit(server + address, viewport={"width": 390, "height": 844})
    for part in (".sentence, .guide .text", ".guide .foot" if "lesson" in address else ".transport .primary"):
        expect(page.locator(part).first).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault_in_our_components(visit, server, scheme):
    parts = {"": ".viewer canvas", "steps?step=200": ".sentence", "lessons?lesson=lower-bound&stop=4": ".answers"}
    parts |= {
        "lessons?lesson=practice": ".answers",
        "lessons?lesson=glossary": ".glossary",
        "lessons?lesson=what-if": ".board",
    }
    if scheme == "dark":  # only the colours differ, and the first three have them all
        parts = dict(list(parts.items())[:3])
    page, faults = visit(server, color_scheme=scheme), set()
    for address, part in parts.items():
        if address:
            page.goto(f"{server}/{address}")
        expect(page.locator(part).first).to_be_visible()
        settle(page)
        ours = '[data-testid="stBidiComponentIsolated"], [data-testid="stHtml"]'
        assert page.locator(ours).locator(part).count()
        found = Axe().run(page, context=ours).response["violations"]
        faults |= {
            (address, each["id"], each["nodes"][0]["html"])
            for each in found
            if each["impact"] in ("serious", "critical")
        }
    assert faults == set()
