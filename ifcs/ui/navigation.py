"""The pages, and what happens around each of them."""

import secrets

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from ifcs import __version__
from ifcs.browser import bundle
from ifcs.browser.glossary import PAPER_URL, PURPOSE, WELCOME
from ifcs.formats.locations import APP_FOLDER
from ifcs.formats.samples import samples
from ifcs.ui import components, jobs, links, visitors
from ifcs.ui.server import COOKIE, TOKEN, warm_up_soon
from ifcs.ui.session import Session
from ifcs.ui.tab import GraphGone, current_tab

PAGES = {
    "search": "Search",
    "teams": "Teams",
    "steps": "Step through",
    "lessons": "Lessons",
    "data": "Data",
    "compare": "Compare",
}
# Without an entry of ours, Streamlit hides the menu that switches between light and dark.
ABOUT = f"**IFCS Explorer {__version__}.** {PURPOSE} After [the paper by Zhao, Li, Cui and Luo]({PAPER_URL})."
_ROUTED = "routed"
_SESSION = "session"


def page(name: str) -> StreamlitPage:
    # No icon: Streamlit would fetch it from a font service, to use it as the tab's.
    return st.Page(APP_FOLDER / "pages" / f"{name}.py", title=PAGES[name], url_path=name, default=name == "search")


def run() -> None:
    """The whole of one rerun."""
    st.set_page_config("IFCS Explorer", str(bundle.FILES["icon.svg"]), layout="wide", menu_items={"About": ABOUT})
    current = st.navigation([*map(page, PAGES)], position="top")
    st.session_state[_ROUTED] = True
    session = _session()
    st.logo(str(bundle.FILES["logo.svg"]), size="large")
    st.html(bundle.FILES["page.css"])
    links.follow_history(session, current.url_path)
    try:
        with jobs.stopping_the_unseen():
            current.run()
    except GraphGone:  # another tab forgot it while this page was being drawn
        st.rerun()
    warm_up_soon()


def _session() -> Session:
    cookie = st.context.cookies.get(COOKIE)
    token = cookie if isinstance(cookie, str) and TOKEN.fullmatch(cookie) else None
    kept = visitors.belongings_of(token or st.session_state.setdefault("token", secrets.token_hex(16)))
    kept.tabs.add(tab := current_tab())
    if _SESSION not in st.session_state:
        st.session_state[_SESSION] = Session(kept, tab)
        links.follow_address(st.session_state[_SESSION], {key: st.query_params.get_all(key) for key in st.query_params})
    session: Session = st.session_state[_SESSION]
    session.kept = kept
    if session.graph_key not in session.titles:
        links.say_it_is_gone(session, links.address_bar().written)
    tab.graph_key = session.graph_key
    return session


def forget(session: Session) -> None:
    """Remove everything of this browser's, in all its tabs."""
    session.kept.forget()
    st.session_state[_SESSION] = Session(session.kept, session.tab)


def enter() -> Session:
    """Every page starts with this."""
    if not st.session_state.get(_ROUTED):
        # A fresh server runs a deep-linked file in pages/ without app.py, until navigation is declared.
        st.navigation([*map(page, PAGES)], position="top")
        st.rerun()
    session: Session = st.session_state[_SESSION]
    return session


def take_way_in(session: Session) -> None:
    """Go to the page that a click asked for, if one did."""
    wanted, session.next_page = session.next_page, ""
    if wanted in PAGES:
        st.switch_page(page(wanted))


def welcome(session: Session) -> None:
    """The browser shows it on its first visit only."""

    def go(wanted: str) -> None:
        if wanted == "steps":
            session.choose_graph(next(iter(samples())))
        session.next_page = wanted

    components.show("welcome", "welcome", WELCOME, go)
