// @ts-check
// The page follows the system's theme until someone picks the other one. Picking the system's own follows it again.
(() => {
  const root = document.documentElement;
  const storageKey = "petnma-theme";
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

  /** @param {string | null} theme */
  const show = (theme) => (theme ? root.setAttribute("data-theme", theme) : root.removeAttribute("data-theme"));

  /** @param {(storage: Storage) => void} use */
  function withStorage(use) {
    try {
      use(localStorage);
    } catch {
      // Where storage is forbidden, the choice lasts as long as the page.
    }
  }

  withStorage((storage) => show(storage.getItem(storageKey)));

  document.addEventListener("click", (event) => {
    if (!(event.target instanceof Element) || !event.target.closest("[data-theme-toggle]")) return;
    const system = systemIsDark.matches ? "dark" : "light";
    const next = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
    show(next === system ? null : next);
    withStorage((storage) => (next === system ? storage.removeItem(storageKey) : storage.setItem(storageKey, next)));
  });
})();
