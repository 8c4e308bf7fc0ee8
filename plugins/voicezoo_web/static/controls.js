// A card for each controller, made from its schema alone.

import { html } from "./dom.js";
import { mouth } from "./mouth.js";
import { plane } from "./plane.js";

const LONG = 8; // controls that make a card two rows tall

/** Returns the card, `update` to show the settings, and `follow` to show a frame of speech. */
export function controllerCard(controller, settings, voices) {
  const { name, controls } = controller;
  const reset = html("button", { type: "button", "aria-label": `Reset ${name}` }, "Reset");
  reset.onclick = () => {
    settings.set(Object.fromEntries(controls.map((control) => [control.name, null])));
    settings.commit();
  };
  const drawings = [];
  if (settings.has(`${name}.arousal`) && settings.has(`${name}.valence`)) {
    drawings.push(plane(controller, settings));
  }
  if (controller.mouth) drawings.push(mouth(controller, settings));
  const parts = [...drawings, ...controls.map((control) => row(control, settings, voices))];
  const size = drawings.length ? "drawn" : controls.length > LONG ? "long" : "short";
  const node = html(
    "section",
    { class: `card controller ${size}`, "aria-label": name },
    html("div", { class: "heading" }, html("h2", {}, name), reset),
    html("p", { class: "quiet" }, controller.unavailable ?? controller.summary),
    ...parts.map((part) => part.node),
  );
  return {
    node,
    size,
    update() {
      for (const part of parts) part.update();
      const untouched = !controls.some((control) => settings.isChanged(control.name));
      // A button that is disabled while it has the focus would drop the keyboard's place.
      reset.disabled = untouched && document.activeElement !== reset;
    },
    follow: (frame) => drawings.forEach((drawing) => drawing.follow?.(frame)),
  };
}

function row(control, settings, voices) {
  const { name, description } = control;
  const label = name.slice(name.indexOf(".") + 1).replaceAll("_", " ");
  const fields = fieldsFor(control, label, voices);
  for (const { input, read } of fields) {
    input.oninput = () => settings.set({ [name]: read() });
    input.onchange = () => settings.commit();
    input.onblur = () => update();
  }
  fields[0].input.id = `control-${name}`;
  fields[0].input.setAttribute("aria-describedby", `about-${name}`);
  const node = html(
    "div",
    { class: "control" },
    html("label", { for: `control-${name}` }, label),
    ...fields.map((field) => field.input),
    html("small", { id: `about-${name}` }, description),
  );
  function update() {
    node.classList.toggle("changed", settings.isChanged(name));
    for (const { input, show, typed } of fields) {
      if (!typed || input !== document.activeElement) show(settings.get(name));
    }
  }
  return { node, update };
}

function fieldsFor(control, label, voices) {
  if (control.type === "model") return [choice(control, voices)];
  if (control.choices) return [choice(control, control.choices)];
  if (control.type === "boolean") {
    const input = html("input", { type: "checkbox" });
    return [{ input, read: () => input.checked, show: (value) => (input.checked = value) }];
  }
  if (control.type !== "number" && control.type !== "integer") {
    const input = html("input", { type: "text", class: "wide", autocapitalize: "off" });
    const show = (value) => (input.value = value ?? "");
    return [{ input, typed: true, read: () => input.value || null, show }];
  }
  if (control.minimum === null || control.maximum === null) {
    return [number({ type: "number", class: "wide", step: "any" }, control)];
  }
  const range = { min: control.minimum, max: control.maximum };
  return [
    number({ type: "range", ...range, step: step(control) }, control),
    number({ type: "number", class: "figure", ...range, step: "any", "aria-label": label, placeholder: "auto" }, control),
  ];
}

function number(attributes, control) {
  const input = html("input", attributes);
  const typed = attributes.type === "number";
  return {
    input,
    typed,
    read: () => (input.value === "" ? null : input.valueAsNumber),
    show: (value) => (input.value = value ?? (typed ? "" : control.minimum)),
  };
}

/** The coarsest round step that gives thirty positions, so that the arrow keys get somewhere. */
function step({ type, minimum, maximum }) {
  const fitting = [1, 0.5, 0.05, 0.01].find((size) => (maximum - minimum) / size >= 30);
  return type === "integer" ? 1 : (fitting ?? "any");
}

function choice(control, choices) {
  const values = choices.includes(control.default) ? choices : [control.default, ...choices];
  const options = values.map((value) => html("option", {}, String(value ?? "") || "none"));
  const input = html("select", { class: "wide" }, ...options);
  return {
    input,
    read: () => values[input.selectedIndex],
    show: (value) => (input.selectedIndex = values.indexOf(value)),
  };
}
