"""The pages, and what happens around each of them."""

import secrets
from typing import NoReturn

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from ifcs import __version__
from ifcs.browser import bundle
from ifcs.browser.glossary import PAPER_URL, PURPOSE, WELCOME
from ifcs.formats.locations import APP_FOLDER
from ifcs.formats.origins import origin_of
from ifcs.formats.samples import samples
from ifcs.reports.answers.words import part_in_words
from ifcs.ui import components, jobs, links, visitors
from ifcs.ui.server import COOKIE, TOKEN, warm_up_soon
from ifcs.ui.session import Session
from ifcs.ui.tab import GraphGone, current_tab, handler
from ifcs.ui.text import notice, row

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
# The browser remembers *Replace names*, so that not even a restart of the server brings the real ones back.
NAMES_COOKIE = "ifcs-names"
_SESSION = "session"


def page(name: str) -> StreamlitPage:
    # No icon: Streamlit would fetch it from a font service, to use it as the tab's.
    return st.Page(APP_FOLDER / "pages" / f"{name}.py", title=PAGES[name], url_path=name, default=name == "search")


def run() -> None:
    """The whole of one rerun."""
    st.set_page_config("IFCS Explorer", str(bundle.FILES["icon.svg"]), layout="wide", menu_items={"About": ABOUT})
    current = st.navigation([*map(page, PAGES)], position="top")
    session = _session()
    st.logo(str(bundle.FILES["logo.svg"]), size="large")
    st.html(bundle.FILES["page.css"])
    if session.next_page == (current.url_path or "search"):
        session.next_page = ""
    # The browser changes the page itself, since `st.switch_page` leaves two entries in its history.
    wanted = page(session.next_page).url_path if session.next_page else None
    cookie = f"{NAMES_COOKIE}={'replaced' if session.kept.replaces_names else 'real'}"
    components.show("history", "history", {"followed": links.address_bar().stamp, "goTo": wanted, "cookie": cookie})
    if session.next_page:
        return
    try:
        _part_in_use(session)
        with jobs.stopping_the_unseen():
            current.run()
    except GraphGone:  # another tab forgot it while this page was being drawn
        st.rerun()
    warm_up_soon()
    jobs.finish_first_page()


def _part_in_use(session: Session) -> None:
    """It changes every answer, so every page says it."""
    if session.query.only:
        with row():
            notice(" ".join(map(part_in_words, origin_of(session.dataset.graph).only)))
            st.button("Use all the data", type="tertiary", on_click=handler("all data", lambda: session.set_only(())))


def _session() -> Session:
    cookie = st.context.cookies.get(COOKIE)
    token = cookie if isinstance(cookie, str) and TOKEN.fullmatch(cookie) else None
    kept = visitors.belongings_of(token or st.session_state.setdefault("token", secrets.token_hex(16)))
    kept.tabs.add(tab := current_tab())
    if _SESSION not in st.session_state:
        st.session_state[_SESSION] = Session(kept, tab)
    session: Session = st.session_state[_SESSION]
    if kept.replaces_names is None:
        kept.replaces_names = session.kept.replaces_names or st.context.cookies.get(NAMES_COOKIE) == "replaced"
    session.kept = kept
    links.follow_the_browser(session)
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
    session: Session = st.session_state[_SESSION]
    return session


def go_to(session: Session, name: str) -> NoReturn:
    """Leave the page that is being drawn for another. A click's handler sets `next_page` instead."""
    session.next_page = name
    st.rerun()


def welcome(session: Session) -> None:
    """The browser shows it on its first visit only."""

    def go(wanted: str) -> None:
        if wanted == "steps":
            session.choose_graph(next(iter(samples())))
        session.next_page = wanted

    components.show("welcome", "welcome", WELCOME, go)
