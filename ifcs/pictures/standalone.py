"""A browser component as one HTML file that works offline."""

import json
import re
from html import escape

from ifcs.pictures import bundle
from ifcs.pictures.scene import Json


def standalone_html(kind: str, title: str, data: Json) -> bytes:
    parts = {
        "title": escape(title),
        "styles": bundle.styles(kind),
        "script": bundle.script().replace("</script", "<\\/script"),
        "kind": kind,
        # With no "<" left, a name cannot close the element that holds it.
        "data": json.dumps(data | {"reserve": 1}).replace("<", "\\u003c"),
    }
    template = (bundle.FOLDER / "standalone.html").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], template).encode()
