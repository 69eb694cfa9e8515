// @ts-check
// A button with data-verb changes its meaning with the run. When that was not this user's doing, a press that is already
// on its way was meant for the old verb, whose wish has just come true, so the button takes none for a moment.

/** Milliseconds in which nobody has read a new label yet. */
const REACTION = 700;
/** A change so soon after a press is taken for its answer. */
const ANSWER = 3000;

/** @type {WeakMap<Element, number>} */
const pressedAt = new WeakMap();
/** @type {WeakMap<Element, number>} */
const wakers = new WeakMap();

/** Those that got another shortcut along with their verb. That key says what it wants. @type {WeakSet<Element>} */
const rekeyed = new WeakSet();

/** @param {Element} button */
function rest(button) {
  button.setAttribute("aria-disabled", "true");
  clearTimeout(wakers.get(button));
  wakers.set(button, setTimeout(() => button.removeAttribute("aria-disabled"), REACTION));
}

new MutationObserver((changes) => {
  for (const { target, attributeName } of changes) {
    if (!(target instanceof Element) || attributeName !== "data-verb") continue;
    rekeyed[changes.some((change) => change.target === target && change.attributeName === "data-key") ? "add" : "delete"](target);
    if (performance.now() - (pressedAt.get(target) ?? -Infinity) > ANSWER) rest(target);
    pressedAt.delete(target);
  }
}).observe(document, { subtree: true, attributeFilter: ["data-verb", "data-key"] });

document.addEventListener("click", (event) => {
  const button = event.target instanceof Element ? event.target.closest("[data-verb]") : null;
  if (button?.hasAttribute("aria-disabled") && (event.isTrusted || !rekeyed.has(button))) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else if (button && event.detail <= 1) pressedAt.set(button, performance.now());
}, { capture: true });
