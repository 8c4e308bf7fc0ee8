// The arousal–valence plane, with the model's emotions where its ratings put them.

import { clamp, set, svg } from "./dom.js";
import { draggable, hundredths } from "./dragging.js";

const [WIDE, HIGH] = [114, 102]; // from the centre to ±1

export function plane({ name, anchors }, settings) {
  const [arousal, valence] = [`${name}.arousal`, `${name}.valence`];
  const trail = svg("line", { class: "trail" });
  const handle = svg("circle", { class: "handle", r: 9 });
  const side = (x, text) =>
    svg("text", { transform: `translate(${x} 0) rotate(${Math.sign(x) * 90})` }, text);
  const node = svg(
    "svg",
    { class: "drawing plane", viewBox: "-135 -123 270 246", tabindex: 0, role: "application" },
    svg("rect", { class: "grid", x: -WIDE, y: -HIGH, width: 2 * WIDE, height: 2 * HIGH, rx: 4 }),
    svg("path", { class: "grid", d: `M${-WIDE} 0H${WIDE}M0 ${-HIGH}V${HIGH}` }),
    svg("text", { y: -HIGH - 7 }, "excited"),
    svg("text", { y: HIGH + 14 }, "subdued"),
    side(-WIDE - 7, "unpleasant"),
    side(WIDE + 7, "pleasant"),
    ...Object.entries(anchors ?? {}).flatMap(anchor),
    trail,
    handle,
  );
  const put = (right, up) =>
    settings.set({ [valence]: hundredths(right), [arousal]: hundredths(up) });
  draggable(node, node, settings, {
    start: () => (point) => put(point.x / WIDE, -point.y / HIGH),
    nudge: (right, up) => put(settings.get(valence) + right, settings.get(arousal) + up),
    reset: () => settings.set({ [valence]: null, [arousal]: null }),
  });
  function update() {
    const [right, up] = [settings.get(valence) ?? 0, settings.get(arousal) ?? 0];
    set(handle, { cx: right * WIDE, cy: -up * HIGH });
    set(trail, { x2: right * WIDE, y2: -up * HIGH });
    set(node, { "aria-label": `Arousal ${up}, valence ${right}. The arrow keys move the point.` });
  }
  return { node, update };
}

function anchor([emotion, { arousal, valence }]) {
  const [cx, cy] = [valence * WIDE, -arousal * HIGH];
  const label = { class: "emotion", x: clamp(cx, 24 - WIDE, WIDE - 24) };
  return [
    svg("circle", { class: "anchor", cx, cy, r: 13 }),
    svg("text", { ...label, y: cy > HIGH - 30 ? cy - 18 : cy + 26 }, emotion),
  ];
}
