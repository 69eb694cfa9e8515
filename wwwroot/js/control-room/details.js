// @ts-check
// The tabs under the first view.

/** <click-in-sight> is a placeholder that clicks itself once it is scrolled into view, which asks the server for its content. */
customElements.define(
  "click-in-sight",
  class extends HTMLElement {
    #observer = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && this.click());

    connectedCallback() {
      this.#observer.observe(this);
    }

    disconnectedCallback() {
      this.#observer.disconnect();
    }
  },
);

/** @param {Event} event */
const tabOf = ({ target }) => (target instanceof Element ? target.closest(".details-bar [role=tab]") : null);

// The tabs stand at the bottom of the first view, where a chosen panel would open out of sight.
document.addEventListener("click", (event) => {
  const tab = tabOf(event);
  if (tab) tab.closest(".details")?.scrollIntoView({ block: "nearest" });
});

document.addEventListener("keydown", (event) => {
  const tab = tabOf(event);
  if (!tab?.parentElement || event.altKey || event.ctrlKey || event.metaKey) return;
  const tabs = [...tab.parentElement.querySelectorAll("button")];
  const place = tabs.findIndex((other) => other === tab);
  const wanted = { ArrowLeft: place - 1, ArrowRight: (place + 1) % tabs.length, Home: 0, End: -1 }[event.key];
  if (wanted === undefined) return;
  event.preventDefault();
  tabs.at(wanted)?.focus();
  tabs.at(wanted)?.click();
});
