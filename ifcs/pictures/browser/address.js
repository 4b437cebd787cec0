// The address bar is written here and not by the server: that way it adds nothing to the browser's
// history, and a step needs no round trip.

const link = { query: {}, step: 0 };
const placeName = () => (link.query.lesson ? "stop" : "step");
const opening = new URLSearchParams(location.search);
let linkedStep = Number(opening.get("stop") ?? opening.get("step")) - 1;

const isShared = () => link.query.graph || link.query.lesson;

function write() {
  const address = new URL(location.href);
  address.search = new URLSearchParams({ ...link.query, ...(isShared() && link.step > 0 && { [placeName()]: link.step + 1 }) });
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
  if (isShared()) write();
}

export class Address {
  update({ query }) {
    link.query = query;
    write();
  }
}
