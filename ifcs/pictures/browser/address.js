// The address bar is written here and not by the server: that way it adds nothing to the browser's
// history, and a step needs no round trip.

const link = { query: {}, step: 0 };
let linkedStep = Number(new URLSearchParams(location.search).get("step")) - 1;

function write() {
  const address = new URL(location.href);
  address.search = new URLSearchParams({ ...link.query, ...(link.query.graph && link.step > 0 && { step: link.step + 1 }) });
  if (address.href !== location.href) history.replaceState(history.state, "", address);
}

// The step in the link that opened this tab, for the first player that asks.
export function takeLinkedStep() {
  const step = linkedStep;
  linkedStep = -1;
  return step >= 0 ? Math.floor(step) : undefined;
}

export function setLinkStep(step) {
  link.step = step;
  if (link.query.graph) write();
}

export class Address {
  update({ query }) {
    link.query = query;
    write();
  }
}
