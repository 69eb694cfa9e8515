// @ts-check
// Wheel, drag and pinch along time. Up and down, and so the plain wheel, is the browser's own scrolling.

/** Pixels that a press may wander and still be a click. */
const SLOP = 5;
const LINE_HEIGHT = 16;

/**
 * @param {HTMLElement} surface
 * @param {import("./viewport.js").Viewport} view
 * @param {{ moved: () => void, pointed: (event: PointerEvent | null) => void, tapped: (event: PointerEvent) => void }} on
 */
export function listenForGestures(surface, view, on) {
  const inPlot = (/** @type {number} */ clientX) => clientX - surface.getBoundingClientRect().left - view.left;
  surface.addEventListener(
    "wheel",
    (event) => {
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT;
      // A pinch on a touchpad arrives as a wheel with the control key.
      if (event.ctrlKey || event.metaKey) view.zoom(Math.exp((-event.deltaY * unit) / 300), Math.max(0, inPlot(event.clientX)));
      else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.pan((event.deltaX || event.deltaY) * unit);
      else return;
      event.preventDefault();
      on.moved();
    },
    { passive: false },
  );

  /** @type {Map<number, { x: number, y: number }>} */
  const held = new Map();
  let dragged = false;
  surface.addEventListener("pointerdown", (event) => {
    // The surface itself is only hit on its scroll bar.
    if (event.button !== 0 || event.target === surface) return;
    if (event.isPrimary) held.clear();
    dragged = held.size > 0;
    held.set(event.pointerId, { x: event.clientX, y: event.clientY });
  });
  surface.addEventListener("pointermove", (event) => {
    if (event.buttons === 0) held.delete(event.pointerId);
    const [was, is] = [held.get(event.pointerId), { x: event.clientX, y: event.clientY }];
    if (!was) return on.pointed(event);
    const touch = event.pointerType === "touch";
    if (!dragged && Math.abs(is.x - was.x) < SLOP * (touch ? 2 : 1) && (touch || Math.abs(is.y - was.y) < SLOP)) return;
    dragged = true;
    surface.setPointerCapture(event.pointerId);
    const other = [...held.values()].find((point) => point !== was);
    if (other) {
      const apart = (/** @type {typeof is} */ point) => Math.max(SLOP, Math.hypot(point.x - other.x, point.y - other.y));
      view.zoom(apart(is) / apart(was), inPlot((was.x + other.x) / 2));
    }
    view.pan((was.x - is.x) / held.size);
    if (!touch) surface.scrollTop += was.y - is.y;
    held.set(event.pointerId, is);
    on.pointed(null);
    on.moved();
  });
  surface.addEventListener("pointerup", (event) => {
    if (held.delete(event.pointerId) && !dragged) on.tapped(event);
  });
  surface.addEventListener("pointercancel", (event) => {
    held.delete(event.pointerId);
    on.pointed(null);
  });
  // A finger leaves as it lifts, and its tooltip must stay.
  surface.addEventListener("pointerleave", (event) => event.pointerType === "touch" || on.pointed(null));
}
