// @ts-check
// Elements that the server renders empty, and that then move with the clock by themselves.
import * as clock from "./clock.js";
import { dayAndOffsetAt, setDate, tickingInstant } from "./instants.js";
import { age, ticking } from "./numbers.js";

/** @type {(element: Element, attribute: string) => number} */
const read = (element, attribute) => Number(element.getAttribute(attribute));

/** <run-clock time rate beat start zone unit> carries the server's word, in the same render as the rest of the snapshot. */
class RunClock extends HTMLElement {
  static observedAttributes = ["time", "rate", "beat", "start", "zone"];
  #pending = false;

  connectedCallback() {
    this.attributeChangedCallback();
  }

  disconnectedCallback() {
    if (!document.querySelector("run-clock")) clock.stop();
  }

  // Attributes change one by one; the clock hears them together.
  attributeChangedCallback() {
    if (this.#pending) return;
    this.#pending = true;
    queueMicrotask(() => {
      this.#pending = false;
      if (!this.isConnected) return;
      setDate(this.getAttribute("start"), this.getAttribute("zone"), this.getAttribute("unit"));
      clock.hear(read(this, "time"), read(this, "rate"));
    });
  }
}

/**
 * @param {string} name
 * @param {(element: HTMLElement, now: number) => string} valueAt
 * @param {(element: HTMLElement, value: string) => void} show Called only when the value has changed.
 */
function defineLive(name, valueAt, show = (element, value) => (element.textContent = value)) {
  customElements.define(
    name,
    class extends HTMLElement {
      #shown = "";
      #leave = () => {};

      connectedCallback() {
        this.#leave = clock.onTick((now) => {
          const value = valueAt(this, now);
          if (value !== this.#shown) show(this, (this.#shown = value));
        });
      }

      disconnectedCallback() {
        this.#leave();
      }
    },
  );
}

/** <local-time at> is an instant outside any run, in milliseconds since 1970. Only the browser knows its reader's zone. */
class LocalTime extends HTMLElement {
  static observedAttributes = ["at"];

  attributeChangedCallback() {
    this.textContent = new Date(read(this, "at")).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  }
}

customElements.define("run-clock", RunClock);
customElements.define("local-time", LocalTime);
defineLive("live-time", (_, now) => tickingInstant(now));
defineLive("live-day", (_, now) => dayAndOffsetAt(now));
defineLive("live-silence", () => String(Math.floor(clock.silence())));
defineLive("live-age", () => age(clock.silence()));
defineLive("live-countdown", (element, now) => ticking(Math.max(0, read(element, "until") - now)));
defineLive("live-elapsed", (element, now) => ticking(Math.max(0, now - read(element, "since"))));
defineLive(
  "live-progress",
  (element, now) => {
    const since = read(element, "since");
    const length = read(element, "until") - since;
    const reached = element.hasAttribute("stands-at") ? read(element, "stands-at") : now;
    return (length > 0 ? Math.min(1, Math.max(0, (reached - since) / length)) : 1).toFixed(3);
  },
  (element, share) => element.style.setProperty("--progress", share),
);
