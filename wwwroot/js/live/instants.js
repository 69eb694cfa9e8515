// @ts-check
// The run's instants as Instants.cs writes them: clock times in the shop's zone if it has a date, else plain numbers.
import { now } from "./clock.js";
import { short, ticking } from "./numbers.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
/** Up to this many days from today, a weekday can mean only one date. */
const NEAR_DAYS = 3;
/** Clocks change only at a multiple of this, so one look at the zone serves for so long. */
const QUARTER = 15 * MINUTE;
const MOST_OFFSETS = 4096;
const [EARLIEST, LATEST] = [Date.UTC(1900, 0), Date.UTC(9000, 0)];
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28].map((count) => count * DAY),
].sort((one, other) => one - other);

let shop = { key: "", start: 0, unit: MINUTE, zone: /** @type {Intl.DateTimeFormat | null} */ (null) };
/** @type {Map<number, number>} */
const offsets = new Map();

/**
 * @param {string | null} start Time 0, in milliseconds since 1970.
 * @param {string | null} zone
 * @param {string | null} unit
 */
export function setDate(start, zone, unit) {
  const key = `${start} ${zone} ${unit}`;
  if (key === shop.key) return;
  offsets.clear();
  shop = { key, start: Number(start), unit: unit === "s" ? SECOND : unit === "h" ? HOUR : MINUTE, zone: null };
  try {
    if (start && zone) shop.zone = new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "longOffset" });
  } catch {
    // In a browser that does not know the zone, plain numbers are still true.
  }
}

/** The IANA name of the zone that this browser is in. */
export const browserZone = () => new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** Whether the instant has a clock time. */
export const isDated = (time = 0) => shop.zone !== null && utcOf(time) > EARLIEST && utcOf(time) < LATEST;

/**
 * "12.5", or "14:05" today, "Tue 14:05" on a near day and "27 Oct 14:05" on any other.
 * @param {number} time
 */
export function instant(time) {
  if (!isDated(time)) return short(time);
  const utc = utcOf(time);
  const [local, today] = [localOf(utc), localOf(utcOf(now()))];
  const days = Math.abs(Math.floor(+local / DAY) - Math.floor(+today / DAY));
  const year = local.getUTCFullYear() === today.getUTCFullYear() ? "" : ` ${local.getUTCFullYear()}`;
  const day = days === 0 ? "" : days <= NEAR_DAYS ? `${WEEKDAYS[local.getUTCDay()]} ` : `${dateOf(local)}${year} `;
  return day + clockOf(local) + offsetIfTwice(utc);
}

/** For now itself, which keeps changing: it keeps its width. @param {number} time */
export const tickingInstant = (time) => (isDated(time) ? clockOf(localOf(utcOf(time))) : ticking(time));

/** Such as "Tue 27 Oct". @param {number} time */
export const dayAt = (time) => (isDated(time) ? dayOf(localOf(utcOf(time))) : "");

/** What a clock time needs beside it to be unique. @param {number} time */
export const dayAndOffsetAt = (time) => (isDated(time) ? dayAt(time) + offsetIfTwice(utcOf(time)) : "");

/**
 * Round clock times, from the last one before a stretch to its end. A midnight is named by its day.
 * @param {number} from
 * @param {number} to
 * @param {number} least The least step, in the shop's units.
 */
export function clockTicks(from, to, least) {
  const step = STEPS.find((length) => length >= least * shop.unit) ?? 28 * DAY * Math.ceil((least * shop.unit) / (28 * DAY));
  const ticks = [];
  for (let utc = nextRound(utcOf(from) - step, step); utc <= utcOf(to); utc = nextRound(utc, step)) {
    const local = localOf(utc);
    ticks.push({ time: (utc - shop.start) / shop.unit, text: +local % DAY === 0 ? dayOf(local) : clockOf(local, step < MINUTE) });
  }
  return ticks;
}

/** @type {(utc: number, step: number) => number} */
function nextRound(utc, step) {
  const before = offsetAt(utc);
  const next = (Math.floor((utc + before) / step) + 1) * step - before;
  const after = offsetAt(next);
  // The clocks changed on the way, so the round time comes sooner or later, unless they skipped it.
  const moved = next + before - after;
  return (next + after) % step !== 0 && moved > utc && offsetAt(moved) === after ? moved : next;
}

/** A thousandth of an hour is 3.6 s, so 14:20 may be held as 14:19:58.8. @param {number} time */
function utcOf(time) {
  const grain = shop.unit === HOUR ? 5 * SECOND : 1;
  return shop.start + Math.round((time * shop.unit) / grain) * grain;
}

/** A date whose UTC fields are the shop's clock. @param {number} utc */
const localOf = (utc) => new Date(utc + offsetAt(utc));

/** @param {Date} local */
const dateOf = (local) => `${local.getUTCDate()} ${MONTHS[local.getUTCMonth()]}`;

/** @param {Date} local */
const dayOf = (local) => `${WEEKDAYS[local.getUTCDay()]} ${dateOf(local)}`;

/** @param {Date} local */
const clockOf = (local, seconds = shop.unit === SECOND) => local.toISOString().slice(11, seconds ? 19 : 16);

/** When the clocks go back an hour comes twice, and only its offset tells which is meant. @param {number} utc */
function offsetIfTwice(utc) {
  const own = offsetAt(utc);
  const twice = [offsetAt(utc - DAY), offsetAt(utc + DAY)].some((other) => other !== own && offsetAt(utc + own - other) === other);
  const [sign, size] = [own < 0 ? "-" : "+", Math.abs(own)];
  return twice ? ` UTC${sign}${size % HOUR === 0 ? size / HOUR : clockOf(new Date(size), false)}` : "";
}

/** @param {number} utc */
function offsetAt(utc) {
  const quarter = Math.floor(utc / QUARTER);
  let offset = offsets.get(quarter);
  if (offset === undefined) {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(shop.zone?.format(quarter * QUARTER) ?? "") ?? [];
    if (offsets.size >= MOST_OFFSETS) offsets.clear();
    offsets.set(quarter, (offset = (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE)));
  }
  return offset;
}
