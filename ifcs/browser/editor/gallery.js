// Preset motifs as cards, by the type of their target.
import { button, html, put } from "../core/dom.js";
import { sketchSvg, styleOf, swatch } from "../core/sketch_svg.js";

const HEADER_PIXELS = 50;

export class Gallery {
  constructor(root, emit) {
    Object.assign(this, { root, emit });
  }

  update(data) {
    if (data.key !== this.data?.key) this.kind = data.presets[data.current ?? 0]?.kind;
    const cards = JSON.stringify({ ...data, current: null });
    const isSame = cards === this.cards;
    Object.assign(this, { data, cards });
    // Cards that stay keep the keyboard's focus.
    if (isSame) for (const card of this.root.querySelectorAll(".card")) card.setAttribute("aria-pressed", String(Number(card.dataset.at) === data.current));
    else this.render();
  }

  // The cards can lie far below the answer, which would otherwise change out of sight.
  open(at, preset) {
    this.emit({ card: at, motif: preset.motif });
    const answer = document.querySelector(".st-key-sides [data-testid=stColumn]:last-child");
    const top = answer?.getBoundingClientRect().top;
    if (top < HEADER_PIXELS || top > innerHeight / 2) answer.scrollIntoView({ block: "start" });
  }

  render() {
    const { presets, types, current, canDiscover } = this.data;
    const kinds = [...new Set(presets.map((preset) => preset.kind))];
    const choose = (kind) => () => {
      this.kind = kind;
      this.render();
      this.root.querySelector('.kinds [aria-pressed="true"]').focus();
    };
    const tabs = kinds.map((kind) => button([swatch(styleOf(types, kind)), kind], choose(kind), { "aria-pressed": String(kind === this.kind) }));
    const cards = presets.map(
      (preset, at) =>
        (preset.kind === this.kind || !canDiscover) &&
        button(
          [sketchSvg(preset.sketch, types, 92, 56, 5.5), html("span", {}, html("b", {}, preset.title), preset.question)],
          () => this.open(at, preset),
          { class: "card", "data-at": at, "aria-pressed": String(at === current) },
        ),
    );
    const title = `Try the motifs that the schema allows for ${this.kind}`;
    const discover = button("Find motifs", () => this.emit({ discover: this.kind }), { class: "discover", title });
    put(this.root, canDiscover && html("div", { class: "kinds" }, html("div", { class: "tabs" }, html("b", {}, "Presets for"), tabs), discover), html("div", { class: "cards" }, cards));
  }
}
