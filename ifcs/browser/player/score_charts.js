// The small charts of the scores panel. Each is drawn for a box of a given size, in pixels.
import { shorten, svg } from "../core/dom.js";

function frame({ width, height, em }, label, left, topValue, caption, draw) {
  const [top, bottom, right] = [em * 0.6, height - em * 1.3, width - em * 0.6];
  const x = (share) => left + share * (right - left);
  const y = (share) => bottom - share * (bottom - top);
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, class: "chart", role: "img", "aria-label": label },
    svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
    topValue && [[0, "0"], [1, topValue]].map(([share, text]) => svg("text", { class: "tick", x: left - 4, y: y(share), dy: "0.35em" }, text)),
    svg("text", { x: x(0.5), y: height - em * 0.25 }, caption),
    draw(x, y),
  );
}

const polyline = (points, kind) => svg("polyline", { class: kind, points: points.join(" ") });

// The axes are those of the finished chart, so they hold still while it fills.
export function boundsChart(box, group, now, bound) {
  const highest = Math.max(0.1, ...group.points.flatMap(({ tight, best }) => [tight.value, best ?? 0]));
  const ceiling = Math.min(Math.ceil(highest * 11) / 10, 1);
  const span = group.room <= 12 ? group.room : Math.max(group.points.at(-1)?.known ?? 0, 2);
  const known = group.points.filter(({ step }) => step <= now);
  const caption = `${known.at(-1)?.known ?? 0} of at most ${group.room.toLocaleString("en")} levels known`;
  return frame(box, "Lower bounds against the best score", box.em * 1.8, String(ceiling), caption, (x, y) => {
    const at = (point, name) => [x(point.known / span), y(point[name].value / ceiling)];
    const best = group.points[0]?.best ?? null;
    const isPruned = group.outcome === "pruned" && group.ended <= now && known.length > 0;
    const [endX, endY] = isPruned ? at(known.at(-1), bound) : [];
    const isCrowded = best !== null && isPruned && endX > x(0.4) && Math.abs(endY - y(best / ceiling)) < box.em * 1.8;
    return [
      best !== null && [
        polyline([[x(0), y(best / ceiling)], [x(1), y(best / ceiling)]], "best"),
        svg("text", { class: isCrowded ? "best left" : "best", x: isCrowded ? x(0) + 4 : x(1), y: y(best / ceiling), dy: "-0.35em" }, "best so far"),
      ],
      ["tight", "paper"].map((name) => [
        polyline(known.map((point) => at(point, name)), name),
        known.map((point) => at(point, name)).map(([cx, cy]) =>
          name === "paper" ? svg("circle", { class: name, cx, cy, r: 3 }) : svg("rect", { class: name, x: cx - 3.5, y: cy - 3.5, width: 7, height: 7 }),
        ),
      ]),
      isPruned && [
        svg("circle", { class: "pruned", cx: endX, cy: endY, r: 7 }),
        svg("text", { class: "pruned", x: endX + (endX > x(0.6) ? -1 : 1) * box.em * 2.1, y: endY, dy: isCrowded ? "-0.5em" : "0.35em" }, "pruned"),
      ],
    ];
  });
}

export function levelsChart(box, bars) {
  return frame(box, "Active levels", box.em * 0.4, null, bars.length > 8 ? "active levels, highest first" : "", (x, y) =>
    bars.map(([label, share, level], at) => {
      const slots = Math.max(bars.length, 5);
      const [left, width] = [x((at + 0.15) / slots), x(0.7 / slots) - x(0)];
      const middle = left + width / 2;
      return [
        svg("rect", { class: "level", x: left, width, y: y(share * 0.86), height: y(0) - y(share * 0.86) }, svg("title", {}, `${label}: ${level}`)),
        bars.length <= 8 && [
          svg("text", { x: middle, y: y(share * 0.86), dy: "-0.3em" }, level),
          svg("text", { x: middle, y: y(0), dy: "1.2em" }, shorten(label, Math.max(Math.floor(width / (box.em * 0.32)), 3))),
        ],
      ];
    }),
  );
}

export function lorenzChart(box, curve, caption) {
  return frame(box, "Lorenz curve", box.em * 1.1, "1", caption, (x, y) => {
    const points = curve?.map(([members, instances]) => [x(members), y(instances)]);
    return [polyline([[x(0), y(0)], [x(1), y(1)]], "equal"), points && [svg("polygon", { class: "gap", points: points.join(" ") }), polyline(points, "lorenz")]];
  });
}
