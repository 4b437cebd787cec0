"""The figure's layout, from plain values. tests/browser/test_exports.py measures it in a real font."""

import io
import random
from fractions import Fraction
from functools import partial
from itertools import combinations
from xml.etree import ElementTree

import pytest
import resvg_py
from PIL import Image

import ifcs
from ifcs.drawing.figure import raster
from ifcs.drawing.figure.composing import slide_svg
from ifcs.drawing.figure.content import Bar, Bars, Content, Ties
from ifcs.drawing.figure.lettering import width_of, wrapped
from tests.support.figures import ODD_NAMES, drawn_team, texts_of


def shapes(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


@pytest.mark.parametrize(("size", "density"), [(1, 0), (2, 1), (7, 1), (12, 0.5), (23, 0.03), (40, 0.01), (40, 0.7)])
@pytest.mark.parametrize("odd", [[], ODD_NAMES], ids=["plain", "odd"])
def test_every_name_is_there_in_full_and_no_two_texts_collide(size, density, odd):
    names, svg = drawn_team(size, density, odd)
    letters = "".join(texts_of(svg)).replace(" ", "")
    assert [name for name in names if name.replace(" ", "") not in letters] == []
    root, boxes = ElementTree.fromstring(svg), []
    for each in root.findall("{*}text"):
        x, y, size = (float(each.get(name)) for name in ("x", "y", "font-size"))
        width = width_of(each.text, size, "font-weight" in each.attrib)
        left = x - width * {"middle": 0.5, "end": 1}.get(each.get("text-anchor"), 0)
        boxes.append((left, y - 0.85 * size, left + width, y + 0.25 * size))
        assert size >= 12 and left >= 0 and left + width <= 1280 and y < float(root.get("height"))
    assert not any(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3] for a, b in combinations(boxes, 2))


def test_a_bar_is_as_long_as_its_load_and_a_line_as_wide_as_its_tie():
    bars = Bars("Hours", [Bar("Ada", 8, "8"), Bar("Bo", 4, "4"), Bar("Cy", Fraction(1, 2), "0.5")])
    svg = slide_svg(Content("Title", "", (Ties("Ties", {(0, 1): 12, (1, 2): 4}, "shared file"), bars), []))
    lengths = [float(each.get("width")) for each in shapes(svg, "rect") if each.get("fill") == "#5141c9"]
    assert [each / lengths[0] for each in lengths] == pytest.approx([1, 1 / 2, 1 / 16], abs=0.001)
    widths = {each[0].text: float(each.get("stroke-width")) for each in shapes(svg, "path")}
    assert widths == {"Ada and Bo: 12 shared files": 9, "Bo and Cy: 4 shared files": 3}


def test_names_too_long_for_the_network_give_way_to_numbers():
    names, svg = drawn_team(16, 0.8, [f"{'Wolfeschlegelsteinhausen ' * 5}{at}" for at in range(16)])
    texts = texts_of(svg)
    assert [texts.count(str(number)) for number in range(1, 17)] == [2] * 16
    assert " ".join(texts).count("Wolfeschlegelsteinhausen") == 5 * len(names)


def test_wrapping_loses_nothing_and_keeps_to_its_room():
    chance = random.Random(1)
    for _ in range(200):
        text = "".join(chance.choices("abW /-李é", k=chance.randrange(60)))
        lines = wrapped(text, 14, room := chance.randrange(40, 200))
        assert "".join(lines).replace(" ", "") == text.replace(" ", "")
        assert all(width_of(line, 14) <= room for line in lines)


def test_a_png_has_the_text_at_twice_the_size():
    def dark_in_title(title):
        image = Image.open(io.BytesIO(raster.png_of(slide_svg(Content(title, "", (Bars("", [Bar("", 1, "")]),), [])))))
        assert image.size == (2560, 1440)
        return sum(image.convert("L").crop((0, 60, 2560, 160)).histogram()[:100])

    assert dark_in_title("") == 0 < dark_in_title("Zoë & <b>")


def test_a_png_is_refused_rather_than_drawn_with_boxes_or_without_text(monkeypatch):
    svg = slide_svg(Content("Zoë \U0003fffd", "", (Bars("", [Bar("", 1, "")]),), []))
    with pytest.raises(ifcs.InputError, match=r"No font on this machine has ‘\U0003fffd’, .* Save it as SVG"):
        raster.png_of(svg)
    monkeypatch.setattr(resvg_py, "svg_to_bytes", partial(resvg_py.svg_to_bytes, skip_system_fonts=True))
    monkeypatch.setattr(raster, "_squeeze", raster._squeeze.__wrapped__)
    with pytest.raises(ifcs.InputError, match="needs a font"):
        raster.png_of(svg)
