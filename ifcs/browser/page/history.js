// @ts-check
// Streamlit sends the server its own copy of the address, which it renews only at Back and Forward. Ours is written
// behind its back, so that copy is renewed here whenever the server may have to start from it.
import { awaitAddress } from "../core/address.js";

const CONNECTION = "data-test-connection-state";
const YEAR_IN_SECONDS = 365 * 86400;
const MOST_TRIES = 5;
const RETRY_MILLISECONDS = 2000;
let hasStarted = false;

/** Have Streamlit run the page and the query of the address, as it does after Back. */
const runAddress = () => window.dispatchEvent(new PopStateEvent("popstate"));

/** The same, with a stamp that tells the server to follow the address once. @param {string} stamp */
function runStamped(stamp) {
  const address = location.href;
  const stamped = new URL(address);
  stamped.searchParams.set("stamp", stamp);
  history.replaceState(history.state, "", stamped);
  runAddress();
  history.replaceState(history.state, "", address);
}

export class History {
  /** @type {string | undefined} */
  followed;
  retry = 0;

  constructor() {
    this.listening = new AbortController();
    window.addEventListener("popstate", (event) => event.isTrusted && this.report(), this.listening);
    // Back may have been pressed while the page was loading.
    if (!hasStarted && performance.getEntriesByType("navigation")[0]?.name !== location.href) this.report();
    hasStarted = true;
    // A connection that comes back may find a new session, which knows only what the address says.
    const app = document.querySelector(`[${CONNECTION}]`);
    this.connection = new MutationObserver(() => this.report());
    if (app) this.connection.observe(app, { attributeFilter: [CONNECTION] });
  }

  // Runs that begin together share their query parameters, so a report can be lost. It is repeated until it is heard.
  report(stamp = awaitAddress(), tries = MOST_TRIES) {
    const address = location.href;
    const isUnheard = () => this.followed !== stamp && location.href === address;
    runStamped(stamp);
    clearTimeout(this.retry);
    if (tries > 1)
      this.retry = window.setTimeout(() => isUnheard() && this.report(stamp, tries - 1), RETRY_MILLISECONDS);
  }

  /** @param {{ followed: string, goTo: string | null, cookie: string }} data */
  update({ followed, goTo, cookie }) {
    this.followed = followed;
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store needs HTTPS, which a class's server may lack.
    document.cookie = `${cookie}; Max-Age=${YEAR_IN_SECONDS}; Path=/; SameSite=Lax`;
    const page = goTo === null ? location : new URL(`./${goTo}`, document.baseURI);
    if (page.pathname === location.pathname) return;
    history.pushState({}, "", page.pathname);
    runAddress();
  }

  destroy() {
    clearTimeout(this.retry);
    this.listening.abort();
    this.connection.disconnect();
  }
}
