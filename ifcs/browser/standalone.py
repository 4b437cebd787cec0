"""A browser component as one HTML file that works offline."""

import json
import re
from html import escape

from ifcs.browser import bundle
from ifcs.drawing.scene import Json


def standalone_html(kind: str, title: str, data: Json, script_file: str = "", heading: str = "") -> bytes:
    """With `script_file` it loads the browser code from there. `heading` is HTML that goes above the component."""
    parts = {
        "script": "" if script_file else bundle.script().replace("</script", "<\\/script"),
        # With no "<" left, a name cannot close the element that holds it.
        "data": json.dumps(data | {"reserve": 3.2 if heading else 1}).replace("<", "\\u003c"),
    }
    return _filled(page_around(kind, title, script_file, heading), parts).encode()


def page_around(kind: str, title: str, script_file: str = "", heading: str = "") -> str:
    """With {{script}} and {{data}} still to be filled in, as the browser does when it exports."""
    parts = {
        "title": as_text(title),
        "styles": bundle.styles(kind),
        "kind": kind,
        "source": f' src="{script_file}"' if script_file else "",
        "heading": heading,
    }
    return _filled((bundle.FILES["standalone.html"]).read_text(encoding="utf-8"), parts)


def as_text(text: str) -> str:
    """Escape text so that it reads neither as HTML nor as one of the page's {{blanks}}."""
    return escape(text).replace("{", "&#123;")


def _filled(template: str, parts: dict[str, str]) -> str:
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts.get(match[1], match[0]), template)
