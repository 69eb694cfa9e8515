// @ts-check
// What sets a job's end is told beside the Gantt, which may be out of sight when the job is picked.

/** <chain-in-sight> stands in that panel, and is made anew for each pick and for its answer. */
customElements.define(
  "chain-in-sight",
  class extends HTMLElement {
    #home = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && this.parentElement?.removeAttribute("data-afloat"));

    connectedCallback() {
      requestAnimationFrame(() => this.#show());
    }

    disconnectedCallback() {
      this.#home.disconnect();
    }

    #show() {
      const [panel, heading] = [this.parentElement, document.querySelector(".gantt-panel > header")];
      // A pick in the net asks for the job's lane, which the panel must not cover.
      if (!this.isConnected || !panel || !heading || document.querySelector(".net:hover, .net :focus")) return;
      // For a pick in a list further down, the panel comes to the reader, who keeps their place in the list.
      if (panel.hasAttribute("data-afloat") || panel.getBoundingClientRect().top < 0) {
        panel.setAttribute("data-afloat", "");
        this.#home.observe(heading);
      } else panel.scrollIntoView({ block: "nearest" });
    }
  },
);
