// A side view of the mouth. The outline is a fixed sketch; each of its points moves as far as
// the model moves the sensor that carries it.

import { set, svg } from "./dom.js";
import { draggable, hundredths } from "./dragging.js";

const CM = 22;
// Each point is x forward and y up, in cm from the upper teeth, then its sensor and its share.
const HEAD = [
  [-9, 6], [0.6, 6], [1.2, 3.9], [2.6, 2.7], [2.3, 2.1], [1.3, 1.8], [1.4, 1.1, "ul", 0.6],
  [1.6, 0.5, "ul"], [1.1, 0.05, "ul"], [0.45, 0.4, "ul", 0.5], [0.2, 1], [-0.6, 0.95], [-1.6, 1.7],
  [-3.1, 2.1], [-4.6, 1.8], [-5.6, 1], [-5.9, 0.3], [-6.3, 0.9], [-6.3, 1.9], [-6.9, 1.6],
  [-7.1, -0.5], [-7, -4], [-6.8, -8], [-9, -8], [-10, 0],
];
const JAW = [
  [0.35, -1.1, "ll", 0.8], [1, -0.65, "ll"], [1.5, -1.1, "ll"], [1.1, -1.8, "ll"],
  [0.7, -2.4, "li"], [1, -3.5, "li"], [0.4, -4.3, "li"], [-1.6, -4.5, "li", 0.8],
  [-3.2, -5, "li", 0.4], [-3.7, -8], [-5.6, -8], [-5.8, -4.6], [-5, -3.7],
  [-2.8, -3.1, "li", 0.6], [-1.3, -2.3, "li", 0.9], [-0.6, -1.6, "li"], [0.05, -1.6, "li"],
];
const TONGUE = [
  [-5.4, -4.4], [-5.7, -2.2, "td", 0.5], [-4.8, -0.2, "td"], [-3, 0.55, "tb"], [-1.4, -0.05, "tt"],
  [-0.7, -0.65, "tt"], [-1.3, -1.3, "tt", 0.8], [-1.2, -2.6, "li", 0.9], [-3, -3.8, "li", 0.5],
];
const TEETH = [
  [[-0.45, 1.1], [0.25, 1.15], [0.25, 0.5], [0.05, -0.05], [-0.2, 0.4]],
  [[-0.65, -1.8], [0, -1.8], [0.02, -1.1], [-0.15, -0.6], [-0.4, -1.1]].map((at) => [...at, "li"]),
];
// What can be dragged: its point, and the controls that right and up add to, with their signs.
const GRIPS = [
  { label: "tongue", point: [-3, -0.35, "tb"], right: "tongue_front", up: "tongue_height", sign: 1 },
  { label: "jaw", point: [-0.2, -3.2, "li"], up: "jaw", sign: -1 },
  { label: "lips", point: [0.95, 0.75, "ul"], right: "lips", labelAt: [-5, -15] },
];

export function mouth({ name, mouth: { sensors, moves, pivot } }, settings) {
  const shapes = [[TONGUE, "tongue"], ...TEETH.map((t) => [t, "tooth"]), [JAW, "flesh"], [HEAD, "flesh"]]
    .map(([points, kind]) => ({ points, path: svg("path", { class: kind }) }));
  const node = svg(
    "svg",
    { class: "drawing mouth", viewBox: "-178 -80 256 196", role: "group", "aria-label": "Mouth" },
    ...shapes.map((shape) => shape.path),
  );
  const value = (control) => (control && settings.get(`${name}.${control}`)) ?? 0;
  const grips = GRIPS.filter((each) => (each.right ?? each.up) in moves).map(grip);

  function grip({ label, point, right, up, sign = 1, labelAt: [x, y] = [0, 21] }) {
    const about = `The ${label}. The arrow keys move it.`;
    const area = svg("circle", { class: "grip", r: 20, tabindex: 0, role: "application", "aria-label": about });
    const put = (a, b) => settings.set({ [`${name}.${right}`]: a, [`${name}.${up}`]: b });
    const from = (a, b) => (dx, dy) => put(hundredths(a + dx), hundredths(b + sign * dy));
    draggable(area, node, settings, {
      start(origin) {
        const shift = from(value(right), value(up));
        return (at) => shift((at.x - origin.x) / CM, (origin.y - at.y) / CM);
      },
      nudge: (dx, dy) => from(value(right), value(up))(dx, dy),
      reset: () => put(null, null),
    });
    // Browsers ignore touch-action on the parts of a drawing, and would scroll instead.
    area.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    const handle = svg("circle", { class: "handle", r: 7 });
    const group = svg("g", {}, area, handle, svg("text", { x, y }, label));
    node.append(group);
    return { group, point };
  }

  /** How far the controls move a sensor from its mean, along x (0) or y (1). */
  function steered(sensor, axis) {
    const scale = settings.get(`${name}.scale_${"xy"[axis]}`) ?? 1;
    return Object.entries(moves).reduce(
      (sum, [control, channels]) => sum + value(control) * (channels[`${sensor}_${"xy"[axis]}`] ?? 0),
      (scale - 1) * (sensors[sensor][axis] - pivot[axis]),
    );
  }

  function draw(shift) {
    const place = ([x, y, sensor, share = 1], by = shift) => {
      const [dx, dy] = sensor in sensors ? [by(sensor, 0), by(sensor, 1)] : [0, 0];
      return [(x + share * dx) * CM, -(y + share * dy) * CM];
    };
    for (const { points, path } of shapes) set(path, { d: curve(points.map((at) => place(at))) });
    for (const { group, point } of grips) {
      set(group, { transform: `translate(${place(point, steered)})` });
    }
  }

  const order = Object.keys(sensors);
  const update = () => draw(steered);
  const follow = (frame) =>
    frame?.length === 2 * order.length
      ? draw((sensor, axis) => frame[2 * order.indexOf(sensor) + axis] - sensors[sensor][axis])
      : update();
  return { node, update, follow };
}

/** A closed Catmull–Rom curve through the points. */
function curve(points) {
  const at = (index) => points.at(index % points.length);
  const pull = (index, way) =>
    [0, 1].map((axis) => at(index)[axis] + (way * (at(index + 1)[axis] - at(index - 1)[axis])) / 6);
  return `M${at(0)}${points.map((_, i) => `C${pull(i, 1)} ${pull(i + 1, -1)} ${at(i + 1)}`).join("")}Z`;
}
