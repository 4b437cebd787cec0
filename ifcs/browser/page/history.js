// @ts-check
// Streamlit sends the server its own copy of the address, which it renews only at Back and Forward. Ours is written
// behind its back, so that copy is renewed here whenever the server may have to start from it.
import { awaitAddress } from "../core/address.js";

const CONNECTION = "data-test-connection-state";
const YEAR_IN_SECONDS = 365 * 86400;
let hasStarted = false;

/** Have Streamlit run the page and the query of the address, as it does after Back. */
const runAddress = () => window.dispatchEvent(new PopStateEvent("popstate"));

/** The same, with a stamp that tells the server to follow the address once. */
function reportAddress() {
  const address = location.href;
  const stamped = new URL(address);
  stamped.searchParams.set("stamp", awaitAddress());
  history.replaceState(history.state, "", stamped);
  runAddress();
  history.replaceState(history.state, "", address);
}

export class History {
  constructor() {
    this.listening = new AbortController();
    window.addEventListener("popstate", (event) => event.isTrusted && reportAddress(), this.listening);
    // Back may have been pressed while the page was loading.
    if (!hasStarted && performance.getEntriesByType("navigation")[0]?.name !== location.href) reportAddress();
    hasStarted = true;
    // A connection that comes back may find a new session, which knows only what the address says.
    const app = document.querySelector(`[${CONNECTION}]`);
    this.connection = new MutationObserver(reportAddress);
    if (app) this.connection.observe(app, { attributeFilter: [CONNECTION] });
  }

  /** @param {{ goTo: string | null, cookie: string }} data */
  update({ goTo, cookie }) {
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store needs HTTPS, which a class's server may lack.
    document.cookie = `${cookie}; Max-Age=${YEAR_IN_SECONDS}; Path=/; SameSite=Lax`;
    const page = goTo === null ? location : new URL(`./${goTo}`, document.baseURI);
    if (page.pathname === location.pathname) return;
    history.pushState({}, "", page.pathname);
    runAddress();
  }

  destroy() {
    this.listening.abort();
    this.connection.disconnect();
  }
}
