// @ts-check
// Fits names to widths. Letters are measured once on a canvas, since measuring in the page would force a layout.

const SIZE = 100;
const canvas = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
/** @type {Map<string, number>} */
const widths = new Map();

document.fonts.addEventListener("loadingdone", () => widths.clear());

/** @param {string} letter */
function letterWidth(letter) {
  let width = widths.get(letter);
  if (width === undefined) {
    canvas.font = `600 ${SIZE}px Inter, system-ui, sans-serif`;
    // At this size Inter is set tighter than at the size of a label.
    widths.set(letter, (width = (canvas.measureText(letter).width / SIZE) * 1.07));
  }
  return width;
}

/** @type {(text: string, fontSize: number) => number} */
export function widthOf(text, fontSize) {
  let width = 0;
  for (const letter of text) width += letterWidth(letter);
  return width * fontSize;
}

/**
 * The text, its beginning with an ellipsis, or nothing where too little would be left to read. A closing number
 * stays, since it is what tells the machines of a station apart.
 * @type {(text: string, width: number, fontSize: number) => string}
 */
export function shorten(text, width, fontSize) {
  if (width < fontSize / 2) return "";
  if (widthOf(text, fontSize) <= width) return text;
  const ending = `…${/\d{1,4}$/.exec(text)?.[0] ?? ""}`;
  let [kept, room] = ["", width / fontSize - widthOf(ending, 1)];
  for (const letter of text) {
    if ((room -= letterWidth(letter)) < 0) break;
    kept += letter;
  }
  return kept.length < 3 ? "" : kept.trimEnd() + ending;
}

/**
 * For a bar, where room is short. It falls back on the first word and then on the name's number, since orders tend
 * to begin alike.
 * @type {(text: string, width: number, fontSize: number) => string}
 */
export function abbreviate(text, width, fontSize) {
  const short = shorten(text, width, fontSize);
  const [word] = text.split(" ", 1);
  if (short === text || short.indexOf("…") > word.length + 2) return short;
  const number = /(\d+)\D*$/.exec(text)?.[1] ?? "";
  return [word, number].find((choice) => choice && widthOf(choice, fontSize) <= width) ?? (number ? "" : short);
}
