// @ts-check
// What the browser's scrolling lacks: dragging with a mouse, zooming, pointing and picking.

const STEP = 1.4;
const DRAG_PIXELS = 5;

/**
 * @typedef {object} Actions Points are relative to the host.
 * @property {(factor: number, x?: number, y?: number) => void} zoom
 * @property {() => void} fit
 * @property {(x: number, y: number) => void} point
 * @property {() => void} leave
 * @property {(x: number, y: number) => void} pick
 * @property {(direction: number) => void} walk
 * @property {() => void} pickPointed
 * @property {() => void} clear
 */

/**
 * @param {HTMLElement} host
 * @param {HTMLElement[]} scrollers
 * @param {Actions} actions
 */
export function listenForGestures(host, scrollers, actions) {
  /** @type {(event: { clientX: number, clientY: number }) => [number, number]} */
  const within = ({ clientX, clientY }) => {
    const { left, top } = host.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const [zoomIn, zoomOut] = [() => actions.zoom(STEP), () => actions.zoom(1 / STEP)];
  /** @type {Record<string, () => void>} */
  const buttons = { in: zoomIn, out: zoomOut, fit: actions.fit };
  /** @type {Record<string, () => void>} */
  const keys = {
    "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: actions.fit,
    ".": () => actions.walk(1), ",": () => actions.walk(-1), Enter: actions.pickPointed, Escape: actions.clear,
  };
  for (const name in buttons) host.closest(".net")?.querySelector(`[data-zoom=${name}]`)?.addEventListener("click", buttons[name]);

  for (const scroller of scrollers) {
    listenForPointer(scroller, within, actions);
    listenForPinch(scroller, within, actions);
    scroller.dataset.ownKeys = Object.keys(keys).join(" ");
    scroller.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
      event.preventDefault();
      event.stopPropagation();
      keys[event.key]();
    });
  }
}

/** @typedef {(scroller: HTMLElement, within: (event: { clientX: number, clientY: number }) => [number, number], actions: Actions) => void} Listen */

/** @type {Listen} */
function listenForPointer(scroller, within, actions) {
  /** @type {PointerEvent | null} */
  let held = null;
  let dragged = false;
  scroller.addEventListener("pointerdown", (event) => {
    const onScrollBar = event.target === scroller && (event.offsetX >= scroller.clientWidth || event.offsetY >= scroller.clientHeight);
    held = event.pointerType === "mouse" && event.button === 0 && !onScrollBar ? event : null;
    dragged = onScrollBar;
  });
  scroller.addEventListener("pointermove", (event) => {
    if (event.pointerType === "touch") return;
    if (!held || event.buttons === 0) return actions.point(...within(event));
    const [dx, dy] = [held.clientX - event.clientX, held.clientY - event.clientY];
    if (!dragged && Math.hypot(dx, dy) < DRAG_PIXELS) return;
    [held, dragged] = [event, true];
    scroller.setPointerCapture(event.pointerId);
    scroller.scrollBy(dx, dy);
    actions.leave();
  });
  scroller.addEventListener("pointerleave", (event) => event.pointerType === "touch" || actions.leave());
  scroller.addEventListener("blur", actions.leave);
  scroller.addEventListener("click", (event) => dragged || event.detail > 1 || actions.pick(...within(event)));
}

/** @type {Listen} */
function listenForPinch(scroller, within, actions) {
  // A pinch on a touchpad arrives as a wheel with the control key.
  scroller.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    actions.zoom(Math.exp(-event.deltaY / 300), ...within(event));
  }, { passive: false });

  let lastSpan = 0;
  scroller.addEventListener("touchstart", () => (lastSpan = 0), { passive: true });
  scroller.addEventListener("touchmove", (event) => {
    if (event.touches.length !== 2) return;
    if (event.cancelable) event.preventDefault();
    const [[ax, ay], [bx, by]] = [...event.touches].map(within);
    const span = Math.hypot(ax - bx, ay - by);
    if (lastSpan > 0) actions.zoom(span / lastSpan, (ax + bx) / 2, (ay + by) / 2);
    lastSpan = span;
  }, { passive: false });
}
