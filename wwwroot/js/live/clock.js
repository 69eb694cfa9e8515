// @ts-check
// The run's time between two words from the server. Everything that moves on a page reads this one clock.

/** Seconds without a word after which time stops. Words come at least once a second. */
const COAST = 2.5;
/** Seconds without a word after which the page is marked with data-stale. */
const STALE = 5;
/** A word that is up to this many seconds behind the shown time was only delayed: time waits rather than going back. */
const JITTER = 0.5;

/** @type {Set<(now: number) => void>} */
const listeners = new Set();
let word = { time: 0, rate: 0, heardAt: 0, heardOn: 0 };
let floor = 0;
let frame = 0;
/** @type {ReturnType<typeof setInterval> | undefined} */
let watchdog;

/**
 * @param {number} time In the shop's units.
 * @param {number} rate Units per second of wall time; 0 while paused, finished or in virtual time.
 */
export function hear(time, rate) {
  const shown = now();
  floor = shown - time < rate * JITTER ? shown : 0;
  word = { time, rate, heardAt: performance.now(), heardOn: Date.now() };
  watchdog ||= setInterval(checkSilence, 500);
  checkSilence();
}

/** The page no longer shows a run. */
export function stop() {
  clearInterval(watchdog);
  watchdog = undefined;
  floor = 0;
  word = { time: 0, rate: 0, heardAt: 0, heardOn: 0 };
  document.documentElement.removeAttribute("data-stale");
}

/** The run's time, in the shop's units. */
export function now() {
  return Math.max(floor, word.time + word.rate * Math.min(silence(), COAST));
}

/** Seconds since the last word. The steady clock may stand while the computer sleeps, and the calendar may be set back. */
export function silence() {
  const steady = performance.now() - word.heardAt;
  const byCalendar = Date.now() - word.heardOn;
  return (byCalendar > steady + 1000 ? byCalendar : steady) / 1000;
}

/**
 * Calls the listener on each animation frame while time moves, and twice a second while it stands.
 * @param {(now: number) => void} listener
 * @returns {() => void} Ends the calls.
 */
export function onTick(listener) {
  listeners.add(listener);
  requestTick();
  return () => listeners.delete(listener);
}

/** Asks for one more frame, for a change that is not the passing of time. */
export function requestTick() {
  frame ||= requestAnimationFrame(tick);
}

function tick() {
  frame = 0;
  if (word.rate > 0 && silence() < COAST) requestTick();
  const time = now();
  for (const listener of listeners) listener(time);
}

function checkSilence() {
  document.documentElement.toggleAttribute("data-stale", silence() >= STALE);
  requestTick();
}
