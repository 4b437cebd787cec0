"""What a visitor does, with real mouse and key events."""

RUNNING_MOTIF = "(u1:author)-->(u2:paper)<--(u3:author)-->(u4:paper)<--(u5:author)"
RUNNING_ANSWER = "The fairest community is {v8, v9, v10}, with Gini 0."


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def headline(page):
    return page.locator(".ifcs-headline").first


def motif_text(page):
    return page.get_by_role("textbox", name="Motif text")


def sentence(page):
    return page.locator(".sentence")


def vertex(page, name, part=".body"):
    return page.locator(f'.board [data-vertex="{name}"] {part}')


def centre(locator):
    locator.hover()  # waits until the page has stopped shifting
    # The drawing is rebuilt whenever the server answers, so an element can go between finding and measuring.
    box = next(filter(None, (locator.bounding_box() for _ in range(10))))
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def connect(page, one, other):
    drag(page, centre(vertex(page, one, ".knob.connect")), centre(vertex(page, other)))


# Idle, with no job's progress bar and nothing still to load; and the layout as it was some frames ago.
_IS_STILL = """async () => {
  const parts = () => [...document.querySelectorAll("[data-testid=stElementContainer]")];
  const look = () => JSON.stringify(parts().map((each) => each.getBoundingClientRect()));
  const before = look();
  for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  const isIdle = document.querySelector("[data-testid=stApp]")?.dataset.testScriptState === "notRunning";
  const isLoading = document.querySelector("[data-testid=stProgress], [data-testid=stSkeleton]");
  return isIdle && before === look() && !isLoading;
}"""


def settle(page):
    while page.url.startswith("http") and (not page.evaluate(_IS_STILL) or page.is_waiting):
        pass


def enter(page, field, text):
    settle(page)
    field.fill(text)
    field.press("Enter")


def choose(page, label, option):
    settle(page)
    page.get_by_role("combobox", name=label).first.hover()
    settle(page)  # a scroll that is still under way would close the list
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()


def go_to(page, title):
    settle(page)
    page.get_by_role("link", name=title).click()


def download(page, name):
    settle(page)
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    return started.value


def click_first_vertex(page, canvas, start, end):
    """Slide along a line, given in shares of the canvas, and click where the cursor shows a vertex."""
    box = canvas.bounding_box()
    for step in range(60):
        x, y = (one + (other - one) * step / 60 for one, other in zip(start, end, strict=True))
        spot = box["x"] + x * box["width"], box["y"] + y * box["height"]
        page.mouse.move(*spot)
        if canvas.evaluate("element => element.style.cursor") == "pointer":
            page.mouse.click(*spot)
            return
    raise AssertionError("no vertex lies on the line")


def tab(page, name):
    settle(page)
    page.get_by_role("tab", name=name).click()


def exported(page, choice):
    page.locator(".export summary").click()
    return download(page, choice)


def upload(page, path):
    settle(page)
    page.locator("input[type=file]").set_input_files(path)
