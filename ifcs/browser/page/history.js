// @ts-check
// Tells the server when the address has changed without it: by Back or Forward, or while its session was lost.
import { awaitAddress } from "../core/address.js";

const CONNECTION = "data-test-connection-state";

export class History {
  /** @type {{ session: string, page: string, path: string } | undefined} */
  shown;
  /** @type {object | undefined} */
  unsent;

  /**
   * @param {HTMLElement} _root
   * @param {(event: object) => void} emit
   */
  constructor(_root, emit) {
    this.send = () => {
      const event = this.unsent;
      this.unsent = undefined;
      if (event) setTimeout(() => emit(event)); // after Streamlit's own answer to Back or Forward
    };
    this.report = () => {
      this.unsent = { address: [...new URLSearchParams(location.search)], stamp: awaitAddress() };
      // While Streamlit is changing the page, an event would call it back to the old one.
      if (location.pathname === this.shown?.path) this.send();
    };
    window.addEventListener("popstate", this.report);
    // After a sleep, Streamlit would start a new session only at the next click, and lose that click.
    const app = document.querySelector(`[${CONNECTION}]`);
    this.waking = new MutationObserver(() => app?.getAttribute(CONNECTION) === "CONNECTED" && this.report());
    if (app) this.waking.observe(app, { attributeFilter: [CONNECTION] });
  }

  /** @param {{ session: string, page: string }} data */
  update({ session, page }) {
    const before = this.shown;
    this.shown = { session, page, path: page === before?.page ? before.path : location.pathname };
    if (before && session !== before.session && !this.unsent) this.report();
    else if (page !== before?.page) this.send();
  }

  destroy() {
    window.removeEventListener("popstate", this.report);
    this.waking.disconnect();
  }
}
