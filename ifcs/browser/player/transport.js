// The player's controls: buttons, a scrubber marked with the stages, speed, step size and keys.
import { button, clamp, html, icon, iconButton, put, select } from "../core/dom.js";
import { isMeantElsewhere, pressesButton } from "../core/keys.js";

const SPEEDS = [0.5, 1, 2, 4, 8, 16];
const SHORT_NAMES = { targets: "Start", nlf: "NLF", forward: "Forward", backward: "Backward", "size-filter": "Size", verify: "Verify", count: "Count", score: "Score", answer: "Answer" };

const PACES = { Overview: "Only what changes the outcome (O)", Coarse: "One target a step (D)", Fine: "One decision a step (D)" };

export class Transport {
  constructor(player) {
    this.player = player;
    this.playButton = iconButton("play", "Play", () => player.togglePlay(), "Space");
    this.playButton.classList.add("primary");
    this.thumb = html("div", { class: "thumb" });
    this.scrubber = html("div", { class: "scrubber", role: "slider", tabindex: 0, "aria-label": "Step", "aria-valuemin": 1 });
    this.counter = html("span", { class: "counter" });
    this.sizeButtons = Object.entries(PACES).map(([pace, title]) => button(pace, () => player.setPace(pace), { title }));
    this.speedSelect = select("Speed (+ and -)", SPEEDS.map((speed) => [speed, `${speed}×`]), player.speed, (speed) => player.setSpeed(speed));
    this.element = html(
      "div",
      { class: "transport" },
      iconButton("stageBack", "Previous stage", () => player.jumpStage(-1), "Shift+←"),
      iconButton("back", "Step back", () => player.step(-1), "←"),
      this.playButton,
      iconButton("forward", "Step forward", () => player.step(1), "→"),
      iconButton("stageForward", "Next stage", () => player.jumpStage(1), "Shift+→"),
      this.scrubber,
      this.counter,
      html("div", { class: "joined" }, this.sizeButtons),
      this.speedSelect,
      player.menu.element,
      iconButton("fullScreen", "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : player.root.requestFullscreen())),
    );
    this.scrubber.addEventListener("pointerdown", (event) => {
      if (event.target.closest(".stage")) return;
      this.scrubber.setPointerCapture(event.pointerId);
      this.scrub(event);
    });
    this.scrubber.addEventListener("pointermove", (event) => this.scrubber.hasPointerCapture(event.pointerId) && this.scrub(event));
    this.onKey = (event) => this.key(event);
    window.addEventListener("keydown", this.onKey, true);
  }

  // Every stage gets room for its name, and the rest is shared by the number of steps.
  setTrace({ stages, steps }) {
    this.segments = stages.map((stage, at) => {
      const length = (stages[at + 1]?.first ?? steps.length) - stage.first;
      const name = html("span", { class: "stage", title: stage.heading, onclick: () => this.player.seek(stage.first) }, SHORT_NAMES[stage.name]);
      const fill = html("div", { class: "fill" });
      const element = html("div", { class: "segment", style: `flex-grow:${length}` }, name, html("div", { class: "track" }, fill));
      return { first: stage.first, length, element, fill };
    });
    put(this.scrubber, this.segments.map(({ element }) => element));
    this.scrubber.setAttribute("aria-valuemax", steps.length);
  }

  show(now) {
    const { player } = this;
    for (const { first, length, element, fill } of this.segments) {
      const isCurrent = now >= first && now < first + length;
      fill.style.width = `${100 * clamp((now - first + 0.5) / length, 0, 1)}%`;
      element.classList.toggle("current", isCurrent);
      if (isCurrent && this.thumb.parentNode !== fill) fill.append(this.thumb);
    }
    this.scrubber.setAttribute("aria-valuenow", now + 1);
    put(this.counter, `${now + 1} / ${player.timeline.last + 1}`);
    this.sizeButtons.forEach((each) => each.setAttribute("aria-pressed", each.textContent === player.pace));
    this.speedSelect.selectedIndex = SPEEDS.indexOf(player.speed);
    const action = player.playing ? "Pause" : "Play";
    if (this.playButton.ariaLabel !== action) Object.assign(put(this.playButton, icon(action.toLowerCase())), { ariaLabel: action, title: `${action} (Space)` });
  }

  scrub({ clientX }) {
    const { first, length, element } = this.segments.findLast((each) => each.element.getBoundingClientRect().left <= clientX) ?? this.segments[0];
    const box = element.getBoundingClientRect();
    this.player.seek(first + clamp(Math.floor(((clientX - box.left) / box.width) * length), 0, length - 1));
  }

  // Keys work wherever the focus is, except in fields and menus. Page Up and Down are what presenters' clickers send.
  key(event) {
    const { player } = this;
    const focused = event.composedPath()[0];
    if (!player.timeline || isMeantElsewhere(event) || (pressesButton(event) && (!this.element.contains(focused) || focused.closest("details")))) return;
    const move = (way) => () => (event.shiftKey ? player.jumpStage(way) : player.guide ? player.guide.move(way) : player.step(way));
    const pace = (way) => () => player.setSpeed(SPEEDS[clamp(SPEEDS.indexOf(player.speed) + way, 0, SPEEDS.length - 1)]);
    const command = {
      " ": () => player.togglePlay(),
      ArrowRight: move(1),
      ArrowLeft: move(-1),
      PageDown: move(1),
      PageUp: move(-1),
      Home: () => player.seek(0),
      End: () => player.seek(player.timeline.last),
      ".": () => player.step(1),
      ",": () => player.step(-1),
      d: () => player.setPace(player.pace === "Fine" ? "Coarse" : "Fine"),
      o: () => player.setPace(player.pace === "Overview" ? "Coarse" : "Overview"),
      "+": pace(1),
      "=": pace(1),
      "-": pace(-1),
    }[event.key];
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    command();
  }

  destroy() {
    window.removeEventListener("keydown", this.onKey, true);
  }
}
