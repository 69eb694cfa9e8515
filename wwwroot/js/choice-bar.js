// @ts-check
// Radzen's select bar cancels a key by what the server made of the one before it, which swallows a Tab.
// So it gets to see only the keys that it has a use for.

const OWN_KEYS = new Set(["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "Home", "End", " ", "Enter"]);

document.addEventListener("keydown", (event) => {
  const isOwn = OWN_KEYS.has(event.key) && !event.altKey && !event.metaKey;
  if (!isOwn && event.target instanceof Element && event.target.closest(".rz-selectbar")) event.stopPropagation();
}, { capture: true });
