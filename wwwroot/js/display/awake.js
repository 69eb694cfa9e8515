// @ts-check
// <stay-awake> keeps the screen on and the tab from being frozen. Browsers offer both on HTTPS and localhost only.

class StayAwake extends HTMLElement {
  #present = new AbortController();
  /** @type {WakeLockSentinel | undefined} */
  #screen;

  connectedCallback() {
    const { signal } = (this.#present = new AbortController());
    const gone = new Promise((resolve) => signal.addEventListener("abort", resolve));
    navigator.locks?.request("petnma-display", { mode: "shared" }, () => gone).catch(() => {});
    // The browser takes the screen lock back whenever the tab is hidden.
    document.addEventListener("visibilitychange", () => void this.#holdScreen(signal), { signal });
    void this.#holdScreen(signal);
  }

  disconnectedCallback() {
    this.#present.abort();
    void this.#screen?.release();
  }

  /** @param {AbortSignal} signal */
  async #holdScreen(signal) {
    if (document.hidden) return;
    // Refused on a low battery or by a policy; the display works without it.
    this.#screen = await navigator.wakeLock?.request("screen").catch(() => undefined);
    if (signal.aborted) await this.#screen?.release();
  }
}

customElements.define("stay-awake", StayAwake);
