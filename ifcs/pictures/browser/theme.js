// Light or dark, as the page's background says, and the colours that canvases need as plain values.

export function applyTheme(root) {
  const probe = document.createElement("canvas").getContext("2d");
  probe.fillStyle = getComputedStyle(root).getPropertyValue("--page").trim() || "#fff";
  probe.fillRect(0, 0, 1, 1);
  root.dataset.theme = probe.getImageData(0, 0, 1, 1).data[1] < 128 ? "dark" : "light";
}

export function readColours(element) {
  const style = getComputedStyle(element);
  const names = ["page", "ink", "faint", "edge", "accent", "good", "bad"];
  const colours = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
  return { ...colours, font: style.fontFamily, em: parseFloat(style.fontSize) };
}
