// @ts-check
// Starts Blazor and keeps the page connected, for ever. Blazor's own handler gives up after 30 tries, reloads without
// asking whether the server is there, and never hears of a circuit that crashed or did not start.
// This file imports nothing: it must run from the cache when the server went away while the page was loading.

/** Milliseconds between two looks at the connection. */
const PACE = 1000;
/** The longest wait for one answer. */
const PATIENCE = 10_000;
/** How long the server may answer while the circuit stays away, before the page is loaded afresh. */
const GRACE = 10_000;
/** How long a circuit may take to start. */
const START = 30_000;

const NOTICES = {
  lost: "Connection lost. Reconnecting…",
  silent: "Connection lost. Reconnecting…",
  crashed: "This page has stopped working. It will reload by itself.",
  refused: "This browser has no valid key. Reload the page to sign in.",
  unstarted: "Connecting to the server…",
};

/**
 * @typedef {object} Blazor
 * @property {(options: { circuit: { reconnectionHandler: { onConnectionDown(): void, onConnectionUp(): void } } }) => Promise<void>} start
 * @property {() => Promise<boolean>} reconnect
 */

const blazor = /** @type {Window & { Blazor?: Blazor }} */ (window).Blazor;
const notice = /** @type {HTMLElement} */ (document.getElementById("petnma-connection"));
// Showing this element is the only sign that Blazor gives of a crash.
const crashFlag = /** @type {HTMLElement} */ (document.getElementById("blazor-error-ui"));

let lost = false;
/** The server last answered by asking for a key. The page keeps trying, since the key may come back into force. */
let refused = false;
/** @type {number | null} Since when the server has answered without a break, during the present trouble. */
let answeringSince = null;

/** @returns {keyof typeof NOTICES | null} */
function trouble() {
  if (lost) return "lost";
  if (crashFlag.style.display === "block") return "crashed";
  if (!document.querySelector("[data-interactive=true]")) return performance.now() > START ? "unstarted" : null;
  // A frozen server or a half-open connection, which Blazor would notice only after 30 s.
  return document.documentElement.hasAttribute("data-stale") ? "silent" : null;
}

function tell() {
  const kind = trouble();
  document.documentElement.toggleAttribute("data-refused", refused && kind !== null);
  const text = kind ? NOTICES[refused ? "refused" : kind] : "";
  if (notice.textContent !== text) notice.textContent = text;
}

/** Whether a reload would bring this page back, rather than an error page of the browser or of a proxy. */
async function serverAnswers() {
  try {
    const answer = await fetch(location.href, { cache: "no-store", mode: "same-origin", signal: AbortSignal.timeout(PATIENCE) });
    refused = answer.redirected && new URL(answer.url).pathname.endsWith("/sign-in");
    return (await answer.text()).includes(`id="${notice.id}"`);
  } catch {
    refused = false;
    return false;
  }
}

/** @returns {Promise<boolean | null>} False when the server no longer knows the circuit, null when it did not say. */
const rejoin = () => Promise.race([blazor?.reconnect().catch(() => null) ?? null, sleep(PATIENCE).then(() => null)]);

async function mend() {
  if (!trouble() || !(await serverAnswers())) {
    answeringSince = null;
    return;
  }

  answeringSince ??= performance.now();
  // A crash waits too, so that a page which crashes at once does not reload in a tight loop.
  const overdue = trouble() === "unstarted" || performance.now() - answeringSince >= GRACE;
  const forgotten = lost && (await rejoin()) === false;
  // Asked again, since rejoining may have taken a while.
  if ((overdue || forgotten) && (await serverAnswers()) && trouble()) {
    location.reload();
    await sleep(START);
  }
}

async function keepMending() {
  while (true) {
    // Uneven, so that a hall of screens does not fall on a starting server at once.
    await sleep(PACE * (0.5 + Math.random()));
    await mend();
  }
}

/** @type {(milliseconds: number) => Promise<void>} */
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// Missing when its script did not load, which then counts as a circuit that never started.
void blazor?.start({
  circuit: {
    reconnectionHandler: {
      onConnectionDown() {
        lost = true;
      },
      onConnectionUp() {
        lost = false;
        // Blazor raises the flag for a failed attempt to reconnect too, and never lowers it.
        crashFlag.style.display = "";
        tell();
      },
    },
  },
});

setInterval(tell, PACE);
void keepMending();
