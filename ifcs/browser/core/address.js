// The address bar is written here and not by the server: that way only a new query adds to the browser's
// history, and a step needs no round trip.

const opening = new URLSearchParams(location.search);
let linkedStep = Number(opening.get("stop") ?? opening.get("step")) - 1;
let linkedPace = ["Overview", "Fine"].find((pace) => pace.toLowerCase() === opening.get("pace"));
// The place stays in the address while the search runs, so that a reload before the player shows does not lose it.
const link = { query: {}, pairs: [], step: linkedStep, pace: linkedPace?.toLowerCase() };

const placeName = () => (link.query.lesson ? "stop" : "step");
const isShared = () => link.query.graph || link.query.lesson;

function write(isNewQuery = false) {
  if (link.awaited) return;
  const address = new URL(location.href);
  const place = [link.pace && ["pace", link.pace], link.step > 0 && [placeName(), link.step + 1]].filter((pair) => pair && isShared());
  address.search = new URLSearchParams([...link.pairs, ...place]);
  if (address.href !== location.href) history[isNewQuery ? "pushState" : "replaceState"](history.state, "", address);
}

// The step in the link that opened this tab, for the first player that asks.
export function takeLinkedStep() {
  const step = linkedStep;
  linkedStep = -1;
  return step >= 0 ? Math.floor(step) : undefined;
}

export function takeLinkedPace() {
  const pace = linkedPace;
  linkedPace = undefined;
  return pace;
}

export function setLinkStep(step, pace = "Coarse") {
  Object.assign(link, { step, pace: pace === "Coarse" ? undefined : pace.toLowerCase() });
  if (isShared()) write();
}

// Until the server has taken in the present address, what it sends is out of date.
export function awaitAddress() {
  link.awaitedPath = location.pathname;
  return (link.awaited = String(Math.random()));
}

export class Address {
  update({ pairs, asked: query, seen }) {
    if (link.awaited && seen !== link.awaited && link.awaitedPath === location.pathname) return;
    const asked = JSON.stringify([location.pathname, query]);
    const isNewQuery = !link.awaited && link.path === location.pathname && asked !== link.asked;
    if (isNewQuery) link.step = 0;
    if (linkedStep >= 0 && link.path && link.path !== location.pathname) Object.assign(link, { step: 0, pace: undefined });
    Object.assign(link, { query: Object.fromEntries(pairs), pairs, asked, path: location.pathname, awaited: undefined });
    write(isNewQuery);
  }
}
