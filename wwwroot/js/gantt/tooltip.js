// @ts-check
// A popover, so that no panel clips it. Names only ever enter it as text.
import { clamp } from "./viewport.js";

const MARGIN = 8;

export class Tooltip {
  #element;
  #text = "";

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
  }

  /**
   * Above the stretch from top to bottom, or below it where the window ends.
   * @param {string[]} lines
   * @param {{ x: number, top: number, bottom: number }} at In the window.
   */
  show(lines, { x, top, bottom }) {
    const element = this.#element;
    const text = lines.join("\n");
    if (text !== this.#text) {
      element.replaceChildren(...lines.map((line) => Object.assign(document.createElement("p"), { textContent: line })));
      element.togglePopover(true);
      this.#text = text;
    }
    const { offsetWidth: width, offsetHeight: height } = element;
    const left = clamp(x - width / 2, MARGIN, document.documentElement.clientWidth - width - MARGIN);
    element.style.translate = `${Math.round(left)}px ${Math.round(top - height < 2 * MARGIN ? bottom + MARGIN : top - height - MARGIN)}px`;
  }

  hide() {
    if (this.#text) this.#element.togglePopover(false);
    this.#text = "";
  }
}
