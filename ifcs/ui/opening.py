"""A newcomer's first answer is the same for all, so the browser can show it while Streamlit is still starting."""

import json

from streamlit import config

import ifcs
from ifcs.analysis.community.bonds import active_names
from ifcs.analysis.motifs.question import question_in_words
from ifcs.formats.samples import samples
from ifcs.model.control import Control
from ifcs.pictures import bundle
from ifcs.pictures.community_picture import View, community_picture, picture_height
from ifcs.pictures.findings import score_in_words
from ifcs.pictures.glossary import WELCOME
from ifcs.ui.assets import library_path
from ifcs.ui.session import Session
from ifcs.ui.text import caption_html, headline_html

_COLOURS = {
    "--st-background-color": "backgroundColor",
    "--st-secondary-background-color": "secondaryBackgroundColor",
    "--st-text-color": "textColor",
}


def script() -> str:
    """Only for a small sample: any site can load a script, and a large graph would wait for the compiler."""
    session = Session()
    if session.graph_key not in samples() or not session.dataset.is_small:
        return ""
    dataset, motif = session.dataset, session.motif()
    result = ifcs.search(dataset.graph, motif)
    fairest = result.communities[0]
    picture = community_picture(dataset, motif, fairest, True, View(), Control())
    data = {
        "logo": (bundle.FILES["logo.svg"]).read_text(encoding="utf-8"),
        "styles": {kind: bundle.styles(kind) for kind in ("welcome", "viewer")} | {"page": _page_styles()},
        "themes": {name: _theme(name) for name in ("light", "dark")},
        "welcome": WELCOME,
        "question": caption_html(question_in_words(motif, session.options)),
        "headline": headline_html(f"Fairest: {active_names(dataset.graph, fairest)}", score_in_words(result, fairest)),
        "viewer": picture | {"height": picture_height(), "hint": "The controls are loading…"},
    }
    return f'import "{library_path()}";\nifcsBrowser.open({json.dumps(data)});'


def _page_styles() -> str:
    sheets = [(bundle.FILES[f"{name}.css"]).read_text(encoding="utf-8") for name in ("page", "opening")]
    return "\n".join([f"html {{ font-size: {config.get_option('theme.baseFontSize') or 16}px; }}", *sheets])


def _theme(name: str) -> str:
    colours = {variable: config.get_option(f"theme.{name}.{option}") for variable, option in _COLOURS.items()}
    return "".join(f"{variable}: {colour};" for variable, colour in colours.items() if colour)
