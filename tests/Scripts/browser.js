// What the scripts under test ask of a browser. All that needs a real page is tested in tests/Browser.

/** The attributes of the page's root. @type {Set<string>} */
export const rootAttributes = new Set();

Object.assign(globalThis, {
  matchMedia: () => ({ matches: false }),
  requestAnimationFrame: () => 0,
  document: {
    documentElement: {
      toggleAttribute: (/** @type {string} */ name, /** @type {boolean} */ on) => (on ? rootAttributes.add(name) : rootAttributes.delete(name)),
      removeAttribute: (/** @type {string} */ name) => rootAttributes.delete(name),
    },
    fonts: new EventTarget(),
    // Every letter comes out half as wide as the font is high, once text.js has added its 7%.
    createElement: () => ({ getContext: () => ({ measureText: () => ({ width: 50 / 1.07 }) }) }),
  },
});

// Node 20 lacks it.
Map.groupBy = (items, keyOf) => {
  const entries = [...items].map((item, place) => ({ item, key: keyOf(item, place) }));
  return new Map(entries.map(({ key }) => [key, entries.filter((entry) => entry.key === key).map(({ item }) => item)]));
};
