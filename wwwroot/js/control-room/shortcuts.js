// @ts-check
// A shortcut presses the element that carries its data-key, so it can do only what the page offers.

const TAKES_KEYS = "input:not([type=range], [type=checkbox], [type=radio]), textarea, select, [contenteditable], [role=combobox], [role=listbox]";
const STORAGE_KEY = "petnma-shortcuts-off";

// Single keys get in the way of speech input, so they can be switched off.
let off = false;
try {
  off = localStorage.getItem(STORAGE_KEY) === "true";
} catch {
  // Where storage is forbidden, the choice lasts as long as the page.
}

const help = () => /** @type {HTMLDialogElement | null} */ (document.querySelector("dialog.shortcuts"));

document.addEventListener("keydown", (event) => {
  if (off || event.repeat || event.isComposing || event.ctrlKey || event.metaKey || event.altKey || !help()) return;

  // Some layouts need Shift for a sign or a digit. With a letter it is a modifier. Autofill sends no key.
  const key = event.key?.toLowerCase() ?? "";
  if (event.shiftKey && /^[a-z]$/.test(key)) return;

  // The list of speeds keeps the focus after a pick, and has a use for digits only.
  const field = event.target instanceof Element ? event.target.closest(TAKES_KEYS) : null;
  if (field && (!field.matches("[data-action=speed], [data-replay-action=speed]") || /^\d$/.test(key))) return;

  // A chart that has the focus lists the keys for which it has a use of its own.
  if (event.target instanceof Element && event.target.closest(`[data-own-keys~="${CSS.escape(key)}"]`)) return;

  if (document.querySelector("dialog[open], .rz-dialog, :popover-open:not([role=tooltip])")) {
    if (key === "?") help()?.close();
    return;
  }

  const target = document.querySelector(`.control-room [data-key="${CSS.escape(key)}"]`);
  if (key === "g") {
    scrollTo({ top: 0 });
    document.querySelector(".stage-schedule")?.scrollIntoView({ block: "nearest" });
  } else if (target instanceof HTMLElement) {
    event.preventDefault();
    target.click();
  }
}, { capture: true });

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element) || !target.closest("[data-opens-shortcuts]")) return;
  const box = help()?.querySelector("input");
  if (box) box.checked = !off;
  help()?.showModal();
});

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || !target.matches("[data-shortcuts-on]")) return;
  off = !target.checked;
  try {
    localStorage.setItem(STORAGE_KEY, String(off));
  } catch {
    // As above.
  }
});
