// Where names go beside their vertices, so that none covers another name or a vertex.
import { shorten } from "../core/dom.js";

const MOST_PLACED = 120;
const LONGEST = 26;
const MOST_ALL_NAMED = 40; // of more vertices, a name that could be taken for a neighbour's is left out

export const overlap = (a, b) => Math.abs(a.x - b.x) < (a.w + b.w) / 2 && Math.abs(a.y - b.y) < (a.h + b.h) / 2;

// `nodes` come most important first. A name with no room is left out, unless it is a hub's; hovering shows it.
// `badges` and `callOuts` are boxes that are placed already, the latter for the nodes that are left out of `nodes`.
export function placeLabels(painter, nodes, points, camera, badges, callOuts) {
  const { radius } = painter;
  const h = painter.colours.em;
  const inView = (box) => Math.abs(box.x - camera.width / 2) <= (camera.width - box.w) / 2 && box.y > h / 2 && box.y < camera.height - h / 2;
  const bodies = [...points.values()].map((at) => ({ ...at, w: 2 * radius, h: 2 * radius })).filter(inView);
  const taken = [...bodies, ...badges, ...callOuts];
  const placed = new Map();
  let tries = 0;
  for (const node of nodes) {
    const { x, y } = points.get(node.id);
    if (painter.fitsInside(node.label) || !inView({ x, y, w: 0 })) continue;
    if (++tries > MOST_PLACED) break;
    const text = shorten(node.label, LONGEST);
    const w = painter.labelWidth(text) + 4;
    const [across, down] = [radius * 1.3 + w / 2 + 1, radius * 1.2 + h / 2 + 2];
    const forced = ![...placed.values(), ...callOuts].some((other) => overlap({ x, y: y + down, w, h }, other)) && { x, y: y + down, w, h, text };
    const gap = (box, at) => Math.hypot(Math.max(Math.abs(at.x - box.x) - w / 2, 0), Math.max(Math.abs(at.y - box.y) - h / 2, 0));
    const isNearest = (box) => bodies.every((other) => gap(box, other) >= gap(box, { x, y }));
    const free = [[0, down], [across, 0], [-across, 0], [w / 2 - radius, down], [radius - w / 2, down], [-across, -h], [radius - w / 2, -down], [0, -down - h / 2]]
      .map(([dx, dy]) => ({ x: x + dx, y: y + dy, w, h, text }))
      .filter((box) => inView(box) && !taken.some((other) => overlap(box, other)));
    const spot = free.find(isNearest) ?? ((points.size <= MOST_ALL_NAMED || node.prominence > 1) && (free[0] ?? (node.prominence > 1 && forced)));
    if (spot) {
      taken.push(spot);
      placed.set(node.id, spot);
    }
  }
  return placed;
}
