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
 * The text, its beginning with an ellipsis, or nothing where too little would be left to read.
 * @type {(text: string, width: number, fontSize: number) => string}
 */
export function shorten(text, width, fontSize) {
  if (width < fontSize / 2) return "";
  if (widthOf(text, fontSize) <= width) return text;
  let [kept, room] = ["", width / fontSize - letterWidth("…")];
  for (const letter of text) {
    if ((room -= letterWidth(letter)) < 0) break;
    kept += letter;
  }
  return kept.length < 3 ? "" : `${kept.trimEnd()}…`;
}

/**
 * For a bar, where room is short: whole words are kept, and a first word that is cut keeps its end if that is a
 * number, since orders tend to share a prefix.
 * @type {(text: string, width: number, fontSize: number) => string}
 */
export function abbreviate(text, width, fontSize) {
  const short = shorten(text, width, fontSize);
  const [word] = text.split(" ", 1);
  if (short === text || short.length > word.length + 3) return short;
  const number = /\d+$/.exec(word)?.[0] ?? "";
  return [word, number].find((choice) => choice && widthOf(choice, fontSize) <= width) ?? (number ? "" : short);
}
