// The one door into the browser code, for Streamlit and for exported files alike.
import { Address } from "./core/address.js";
import { html } from "./core/dom.js";
import { Editor } from "./editor/editor.js";
import { Gallery } from "./editor/gallery.js";
import { drawBars, drawCurve } from "./page/charts.js";
import { History } from "./page/history.js";
import { Player } from "./player/player.js";
import { Ranking } from "./page/ranking.js";
import { Slides, drawFigure } from "./lessons/slides.js";
import { drawGlossary, explainTerms } from "./core/terms.js";
import { applyTheme } from "./core/theme.js";
import { Site } from "./site/site.js";
import { Viewer } from "./canvas/viewer.js";
import { drawWelcome } from "./page/welcome.js";

const KINDS = { address: Address, editor: Editor, gallery: Gallery, history: History, player: Player, ranking: Ranking, site: Site, slides: Slides, viewer: Viewer };
const STATELESS = { bars: drawBars, curve: drawCurve, figure: drawFigure, glossary: drawGlossary, welcome: drawWelcome };
const mounted = new WeakMap();

// Streamlit calls this again on every change of data or theme, so the instance is kept with its element.
export function mount(kind, component) {
  const parent = component.parentElement;
  explainTerms();
  if (!mounted.has(parent)) {
    const root = parent.appendChild(html("div", { class: `ifcs ${kind}` }));
    const entry = { root };
    applyTheme(root);
    const emit = (value) => entry.send?.("event", { value });
    entry.view = kind in KINDS ? new KINDS[kind](root, emit) : { update: (data) => STATELESS[kind](root, data, emit) };
    mounted.set(parent, entry);
  }
  const entry = mounted.get(parent);
  // A trigger is sent once. State is sent with every rerun, and a server that had dropped it would act on it again.
  entry.send = component.setTriggerValue;
  applyTheme(entry.root);
  entry.view.update(component.data);
}

export function unmount(parent) {
  const entry = mounted.get(parent);
  entry?.view.destroy?.();
  entry?.root.remove();
  mounted.delete(parent);
}
