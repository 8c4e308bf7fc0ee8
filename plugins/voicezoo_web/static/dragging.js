// Moving a point in a drawing, by pointer or by the arrow keys.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export const hundredths = (value) => Math.round(value * 100) / 100;

/**
 * `start(point)` returns the function that gets each point of the drag, in the drawing's units.
 * `nudge(right, up)` is given steps of 0.1, or of 0.02 with Shift. Home calls `reset`.
 */
export function draggable(node, drawing, settings, { start, nudge, reset }) {
  const at = (event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM().inverse());
  let move = null;
  node.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    node.setPointerCapture(event.pointerId);
    move = start(at(event));
    move(at(event));
  });
  node.addEventListener("pointermove", (event) => move?.(at(event)));
  node.addEventListener("lostpointercapture", () => {
    move = null;
    settings.commit();
  });
  node.addEventListener("keydown", (event) => {
    const size = event.shiftKey ? 0.02 : 0.1;
    if (event.key in ARROWS) nudge(...ARROWS[event.key].map((way) => way * size));
    else if (event.key === "Home") reset();
    else return;
    event.preventDefault();
    settings.commit();
  });
}
