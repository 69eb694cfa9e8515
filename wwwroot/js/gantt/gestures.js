// @ts-check
// Pans and zooms along time. Up and down is the browser's own scrolling.

const KEY_PAN = 0.15;
const KEY_ZOOM = 1.4;

/**
 * @param {HTMLElement} surface
 * @param {import("./viewport.js").Viewport} view
 * @param {() => void} changed
 */
export function listenForGestures(surface, view, changed) {
  surface.addEventListener(
    "wheel",
    (event) => {
      const plotLeft = surface.getBoundingClientRect().left + surface.clientWidth - view.width;
      // A pinch on a touchpad arrives as a wheel with the control key.
      if (event.ctrlKey || event.metaKey) view.zoom(Math.exp(-event.deltaY / 300), event.clientX - plotLeft);
      else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.pan(event.deltaX || event.deltaY);
      else return;
      event.preventDefault();
      changed();
    },
    { passive: false },
  );

  /** @type {number | null} */
  let heldAt = null;
  surface.addEventListener("pointerdown", (event) => (heldAt = event.button === 0 && event.target !== surface ? event.clientX : null));
  surface.addEventListener("pointermove", (event) => {
    if (event.buttons === 0) heldAt = null;
    const dragging = surface.hasPointerCapture(event.pointerId);
    if (heldAt === null || (!dragging && Math.abs(event.clientX - heldAt) < 5)) return;
    surface.setPointerCapture(event.pointerId);
    view.pan(heldAt - event.clientX);
    heldAt = event.clientX;
    changed();
  });

  surface.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "ArrowLeft") view.pan(-view.width * KEY_PAN);
    else if (event.key === "ArrowRight") view.pan(view.width * KEY_PAN);
    else if (event.key === "+" || event.key === "=") view.zoom(KEY_ZOOM, view.width / 2);
    else if (event.key === "-") view.zoom(1 / KEY_ZOOM, view.width / 2);
    else if (event.key === "0") view.following = true;
    else return;
    event.preventDefault();
    changed();
  });
}
