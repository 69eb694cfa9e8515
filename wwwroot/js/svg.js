// @ts-check
// Drawing SVG that changes every frame: keyed nodes, and no write that changes nothing.

/** @typedef {Record<string, string | number>} Attributes */

/** @type {WeakMap<Element, Attributes>} */
const written = new WeakMap();

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {Attributes} attributes
 */
export function add(parent, tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  set(element, attributes);
  return parent.appendChild(element);
}

/**
 * The attribute "text" sets the element's content, always as plain text.
 * @param {Element} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  let last = written.get(element);
  if (!last) written.set(element, (last = {}));
  for (const name in attributes) {
    const value = attributes[name];
    if (last[name] === value) continue;
    last[name] = value;
    if (name === "text") element.textContent = String(value);
    else element.setAttribute(name, String(value));
  }
}

/**
 * Cuts a label to a width by a generous guess, since measuring each one would force a layout. A closing number stays.
 * @param {string} text
 * @param {number} width
 * @param {number} fontSize
 */
export function fit(text, width, fontSize) {
  const room = Math.floor(width / (fontSize * 0.62));
  if (text.length <= room) return text;
  if (room < 4) return "";
  const number = (/\d{1,6}$/.exec(text)?.[0] ?? "").slice(1 - room);
  return `${[...text].slice(0, room - 1 - number.length).join("")}…${number}`;
}

/**
 * The nodes of one layer. Those that a frame does not ask for are removed, so the DOM holds only what is in view.
 * @template {{ root: Element }} Node
 */
export class KeyedNodes {
  /** @type {Map<string | number, { node: Node, frame: number }>} */
  #entries = new Map();
  #frame = 0;
  #create;

  /** @param {() => Node} create */
  constructor(create) {
    this.#create = create;
  }

  /** @param {string | number} key */
  get(key) {
    let entry = this.#entries.get(key);
    if (!entry) this.#entries.set(key, (entry = { node: this.#create(), frame: 0 }));
    entry.frame = this.#frame;
    return entry.node;
  }

  endFrame() {
    for (const [key, entry] of this.#entries) {
      if (entry.frame === this.#frame) continue;
      entry.node.root.remove();
      this.#entries.delete(key);
    }
    this.#frame++;
  }
}
