// @ts-check
// The menus of PopMenu.razor. The browser opens and dismisses a popover; this places it and moves the focus.

const EDGE = 8;
const WIDTH = 240;

const openMenu = () => /** @type {HTMLElement | null} */ (document.querySelector(".pop-menu > :popover-open"));

/** @param {EventTarget | null} target */
const asMenu = (target) => (target instanceof HTMLElement && target.matches(".pop-menu > [popover]") ? target : null);

/** @param {HTMLElement} menu */
const buttonOf = (menu) => /** @type {HTMLElement} */ (menu.previousElementSibling);

/** @param {HTMLElement} menu */
const itemsOf = (menu) => /** @type {HTMLElement[]} */ ([...menu.querySelectorAll("[role=menuitem]:not(:disabled)")]);

/** Beside its button, on the side that has more room. @param {HTMLElement | null} menu */
function place(menu) {
  if (!menu) return;
  const { top, bottom, right } = buttonOf(menu).getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const below = clientHeight - bottom >= top;
  Object.assign(menu.style, {
    width: `${WIDTH}px`,
    left: `${Math.max(EDGE, Math.min(right, clientWidth - EDGE) - WIDTH)}px`,
    top: below ? `${bottom}px` : "auto",
    bottom: below ? "auto" : `${clientHeight - top}px`,
    maxHeight: `${(below ? clientHeight - bottom : top) - EDGE}px`,
  });
}

/** The focus goes back to the button, where a dialog that opens next will also leave it. @param {HTMLElement} menu */
function close(menu) {
  menu.hidePopover();
  buttonOf(menu).focus({ preventScroll: true });
}

document.addEventListener("beforetoggle", ({ target }) => place(asMenu(target)), { capture: true });
document.addEventListener("scroll", () => place(openMenu()), { capture: true, passive: true });
addEventListener("resize", () => place(openMenu()));

document.addEventListener("toggle", ({ target }) => {
  const menu = openMenu();
  if (menu && menu === target && !menu.contains(document.activeElement)) itemsOf(menu)[0]?.focus({ preventScroll: true });
}, { capture: true });

document.addEventListener("click", (event) => {
  if (!(event.target instanceof Element)) return;

  // The second half of a double click would close the menu again, or answer the dialog that opened under the pointer.
  if (event.detail > 1 && event.target.closest(".pop-menu, .action-buttons")) {
    event.preventDefault();
    event.stopPropagation();
    return;
  }

  const menu = openMenu();
  if (menu && event.target.closest("[role=menuitem]")) close(menu);
}, { capture: true });

document.addEventListener("keydown", (event) => {
  const menu = openMenu();
  if (!menu || event.altKey || event.ctrlKey || event.metaKey) return;

  // A grid around the menu has its own use for these keys.
  event.stopPropagation();
  if (event.key === "Tab" || event.key === "Escape") return close(menu);
  const items = itemsOf(menu);
  const place = items.findIndex((item) => item === document.activeElement);
  const wanted = { ArrowUp: Math.max(place, 0) - 1, ArrowDown: (place + 1) % items.length, Home: 0, End: -1 }[event.key];
  if (wanted === undefined) return;
  event.preventDefault();
  items.at(wanted)?.focus();
}, { capture: true });
