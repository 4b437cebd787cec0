// Light or dark, as the page's background says, and the colours that canvases need as plain values.

const themes = new Map();

export function applyTheme(root) {
  const background = getComputedStyle(root).getPropertyValue("--page").trim() || "#fff";
  if (!themes.has(background)) {
    const probe = document.createElement("canvas").getContext("2d");
    probe.fillStyle = background;
    probe.fillRect(0, 0, 1, 1);
    themes.set(background, probe.getImageData(0, 0, 1, 1).data[1] < 128 ? "dark" : "light");
  }
  if (root.dataset.theme !== themes.get(background)) root.dataset.theme = themes.get(background);
}

export function readColours(element) {
  const style = getComputedStyle(element);
  const names = ["page", "ink", "faint", "edge", "accent", "good", "bad"];
  const colours = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
  return { ...colours, font: style.fontFamily, em: parseFloat(style.fontSize) };
}
