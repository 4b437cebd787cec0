// Preset motifs as cards, by the type of their target.
import { button, html, put } from "./dom.js";
import { sketchSvg, styleOf, swatch } from "./sketch_svg.js";

export class Gallery {
  constructor(root, emit) {
    Object.assign(this, { root, emit });
  }

  update(data) {
    if (data.key !== this.data?.key) this.kind = data.presets[data.current ?? 0]?.kind;
    this.data = data;
    this.render();
  }

  render() {
    const { presets, types, current } = this.data;
    const kinds = [...new Set(presets.map((preset) => preset.kind))];
    const choose = (kind) => () => {
      this.kind = kind;
      this.render();
      this.root.querySelector('.kinds [aria-pressed="true"]').focus();
    };
    const tabs = kinds.map((kind) => button([swatch(styleOf(types, kind)), kind], choose(kind), { "aria-pressed": String(kind === this.kind) }));
    const cards = presets.map(
      (preset, at) =>
        preset.kind === this.kind &&
        button(
          [sketchSvg(preset.sketch, types, 92, 56, 5.5), html("span", {}, html("b", {}, preset.title), preset.question)],
          () => this.emit(at),
          { class: "card", "aria-pressed": String(at === current) },
        ),
    );
    put(this.root, html("div", { class: "kinds" }, html("b", {}, "Presets for"), tabs), html("div", { class: "cards" }, cards));
  }
}
