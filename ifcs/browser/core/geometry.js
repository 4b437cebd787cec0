// Shapes and arrows as path data, shared by the canvases and the SVG pictures.

function polygon(corners, radius, turn, innerRadius = radius) {
  const points = Array.from({ length: corners }, (_, at) => {
    const angle = turn + (2 * Math.PI * at) / corners;
    const reach = at % 2 ? innerRadius : radius;
    return `${(reach * Math.sin(angle)).toFixed(2)} ${(-reach * Math.cos(angle)).toFixed(2)}`;
  });
  return `M${points.join("L")}Z`;
}

// Centred on the origin, and about as heavy as a circle of radius `r`.
export function shapePath(shape, r) {
  if (shape === "square") return polygon(4, r * 1.26, Math.PI / 4);
  if (shape === "diamond") return polygon(4, r * 1.24, 0);
  if (shape === "hexagon") return polygon(6, r * 1.1, Math.PI / 6);
  if (shape === "triangle") return polygon(3, r * 1.4, 0);
  if (shape === "triangleDown") return polygon(3, r * 1.4, Math.PI);
  if (shape === "star") return polygon(10, r * 1.35, 0, r * 0.8);
  return `M${-r} 0A${r} ${r} 0 1 0 ${r} 0A${r} ${r} 0 1 0 ${-r} 0Z`;
}

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function toward(from, to, length) {
  const share = length / (distance(from, to) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

// A line between two vertices, bowed sideways by `bend` pixels, that stops `gap` short of each.
export function arrow(from, to, gap, headSize, bend = 0) {
  const length = distance(from, to) || 1;
  const control = {
    x: (from.x + to.x) / 2 + ((to.y - from.y) / length) * bend * 2,
    y: (from.y + to.y) / 2 - ((to.x - from.x) / length) * bend * 2,
  };
  const start = toward(from, control, gap);
  const tip = toward(to, control, gap);
  const end = toward(to, control, gap + headSize);
  const side = { x: (tip.y - end.y) * 0.45, y: (end.x - tip.x) * 0.45 };
  const along = (t, axis) => (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * end[axis];
  return {
    shaft: `M${start.x} ${start.y}Q${control.x} ${control.y} ${end.x} ${end.y}`,
    head: `M${tip.x} ${tip.y}L${end.x + side.x} ${end.y + side.y}L${end.x - side.x} ${end.y - side.y}Z`,
    at: (t) => ({ x: along(t, "x"), y: along(t, "y") }),
  };
}

// The centre and scale that fit `points` into a box, leaving margins, and never magnify beyond `mostScale`.
export function fitting(points, width, height, marginX, marginY, mostScale) {
  const range = (axis) => (points.length ? [Math.min, Math.max].map((pick) => pick(...points.map((p) => p[axis]))) : [0, 0]);
  const [[left, right], [top, bottom]] = [range("x"), range("y")];
  const fits = [(width - 2 * marginX) / (right - left || 1), (height - 2 * marginY) / (bottom - top || 1)];
  return { x: (left + right) / 2, y: (top + bottom) / 2, scale: Math.max(Math.min(...fits, mostScale), 0.001), width, height };
}

export const onScreen = (camera, point) => ({
  x: (point.x - camera.x) * camera.scale + camera.width / 2,
  y: (point.y - camera.y) * camera.scale + camera.height / 2,
});

export const inWorld = (camera, point) => ({
  x: Math.round((point.x - camera.width / 2) / camera.scale + camera.x),
  y: Math.round((point.y - camera.height / 2) / camera.scale + camera.y),
});
