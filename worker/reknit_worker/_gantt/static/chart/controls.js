// The mouse, touch and keyboard on the chart. A drag pans, unless `mover` takes hold of a bar.

const CLICK_PIXELS = 4;

/** @param {View} view @param {Mover} [mover] */
export function control(view, mover) {
  const { canvas } = view;
  /** @type {{x: number, y: number, travelled: number, held?: Hold, since: number} | null} */
  let drag = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !view.model) return;
    const { offsetX: x, offsetY: y } = event;
    canvas.setPointerCapture(event.pointerId);
    drag = { x, y, travelled: 0, held: mover?.holdAt(x, y, event), since: view.timeAt(x) };
  });
  canvas.addEventListener("pointermove", (event) => {
    const { offsetX: x, offsetY: y } = event;
    if (!drag) {
      canvas.title = view.hintAt(x, y);
      return void (canvas.style.cursor = mover?.canMove(mover.holdAt(x, y, event)) ? "move" : "");
    }
    const travelled = drag.travelled + Math.hypot(drag.x - x, drag.y - y);
    if (drag.held && travelled >= CLICK_PIXELS && !mover.canMove(drag.held)) drag.held = void mover.explain(drag.held);
    if (!drag.held) view.pan(drag.x - x, drag.y - y);
    else if (travelled >= CLICK_PIXELS) mover.drag(drag.held, view.timeAt(x) - drag.since, x, y);
    Object.assign(drag, { x, y, travelled });
  });
  canvas.addEventListener("pointerup", (event) => {
    if (drag && drag.travelled < CLICK_PIXELS) view.click(event.offsetX, event.offsetY);
    else if (drag?.held) mover.drop();
    drag = null;
  });
  const letGo = () => {
    drag = null;
    mover?.cancel();
  };
  canvas.addEventListener("pointercancel", letGo);
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      if (event.offsetX < view.left) view.pan(0, event.deltaY);
      else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.pan(event.deltaX, 0);
      else view.zoom(Math.exp(-event.deltaY / 400), event.offsetX);
    },
    { passive: false },
  );
  const keys = new Map(
    Object.entries({
      ArrowLeft: () => view.pan(-80, 0),
      ArrowRight: () => view.pan(80, 0),
      ArrowUp: () => view.pan(0, -60),
      ArrowDown: () => view.pan(0, 60),
      "+": () => view.zoom(1.5),
      "=": () => view.zoom(1.5),
      "-": () => view.zoom(1 / 1.5),
    }),
  );
  // The lists select too, so moving and letting go work wherever the focus is, but for a field.
  document.addEventListener("keydown", (event) => {
    if (!view.model || /** @type {Element} */ (event.target).matches("input, select")) return;
    if (event.key === "Escape") return view.draft ? letGo() : view.onPick();
    if (mover?.press(event)) event.preventDefault();
    else if (event.target === canvas) keys.get(event.key)?.();
  });
}
