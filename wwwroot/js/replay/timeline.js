// @ts-check
// <replay-timeline first last at address lap> keeps its slider and the page's address at the instant that is shown. Without "at", that is now.
import { instant } from "../live/instants.js";

/** The slider's right end. */
const FULL = 100;
/** Milliseconds between two reports during a drag. The latest is always sent. */
const PACE = 50;
/** For so long after a move, the server's word may be older than the slider. */
const ECHO = 500;
const ARROWS = new Map([["ArrowLeft", -1], ["ArrowDown", -1], ["ArrowRight", 1], ["ArrowUp", 1]]);

class ReplayTimeline extends HTMLElement {
  static observedAttributes = ["first", "last", "at", "lap"];
  #first = 0;
  #span = 0;
  #held = false;
  #echo = 0;
  #pace = 0;
  #linking = 0;
  /** The page's path while it is live, which may name no run. */
  #path = "";
  /** @type {string | null} */
  #unsent = null;

  constructor() {
    super();
    this.addEventListener("input", () => this.#moved());
    this.addEventListener("keydown", (event) => this.#step(event));
    this.addEventListener("pointerdown", ({ target, button }) => target === this.#slider && button === 0 && this.#hold());
  }

  get #slider() {
    return /** @type {HTMLInputElement} */ (this.querySelector("[type=range]"));
  }

  connectedCallback() {
    this.#path = location.pathname;
    this.attributeChangedCallback("");
  }

  /** @param {string} name */
  attributeChangedCallback(name) {
    // Attributes change one by one, and before the children are there.
    queueMicrotask(() => this.#show());
    // Browsers limit how often an address may change.
    if ((name === "at" || name === "lap") && !this.#linking) this.#linking = setTimeout(() => this.#link(), ECHO);
  }

  /** The scale stands still under the pointer, though the run goes on. */
  #hold() {
    const drag = new AbortController();
    const release = () => {
      drag.abort();
      this.#held = false;
      this.#awaitEcho();
    };
    this.#held = true;
    for (const name of ["pointerup", "pointercancel"]) addEventListener(name, release, { signal: drag.signal });
  }

  /** Browsers differ in how far an arrow moves a slider that has no step. @param {KeyboardEvent} event */
  #step(event) {
    const direction = ARROWS.get(event.key);
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.#slider.valueAsNumber += direction * (event.shiftKey ? 0.1 : 1);
    this.#moved();
  }

  #moved() {
    const share = this.#slider.valueAsNumber / FULL;
    // No finer than the slider can tell, so that a link has a round number.
    const decimals = Math.min(3, Math.max(0, Math.ceil(Math.log10(5000 / this.#span))));
    const time = Math.max(this.#first, Number((this.#first + share * this.#span).toFixed(decimals)));
    this.#unsent = share < 1 ? String(time) : "";
    this.#describe(share < 1 ? time : null);
    this.#awaitEcho();
    if (!this.#pace) this.#report();
  }

  #report() {
    this.#pace = 0;
    if (this.#unsent === null) return;
    const field = /** @type {HTMLInputElement} */ (this.querySelector("[type=hidden]"));
    [field.value, this.#unsent] = [this.#unsent, null];
    field.dispatchEvent(new Event("change", { bubbles: true }));
    this.#pace = setTimeout(() => this.#report(), PACE);
  }

  #awaitEcho() {
    clearTimeout(this.#echo);
    this.#echo = setTimeout(() => {
      this.#echo = 0;
      this.#show();
    }, ECHO);
  }

  #show() {
    if (this.#held || this.#echo || !this.#slider) return;
    const at = this.hasAttribute("at") ? Number(this.getAttribute("at")) : null;
    this.#first = Number(this.getAttribute("first"));
    this.#span = Number(this.getAttribute("last")) - this.#first || 1;
    this.querySelector("svg")?.setAttribute("viewBox", `${this.#first} 0 ${this.#span} 1`);
    this.#slider.valueAsNumber = at === null ? FULL : (FULL * (at - this.#first)) / this.#span;
    this.#describe(at);
  }

  /** @param {number | null} time */
  #describe(time) {
    this.#slider.setAttribute("aria-valuetext", time === null ? "Now" : instant(time));
  }

  #link() {
    this.#linking = 0;
    const { pathname } = new URL(this.getAttribute("address") ?? "", document.baseURI);
    if (!this.isConnected || ![this.#path, pathname].includes(location.pathname)) return;
    const [address, time, lap] = [new URL(location.href), this.getAttribute("at"), this.getAttribute("lap")];
    // A time without its lap would mean another past after a restart.
    if (time !== null && lap === null) return;
    address.pathname = time === null ? this.#path : pathname;
    for (const [name, value] of Object.entries({ time, lap })) {
      if (time === null || value === null) address.searchParams.delete(name);
      else address.searchParams.set(name, value);
    }
    history.replaceState(history.state, "", address);
  }
}

customElements.define("replay-timeline", ReplayTimeline);
