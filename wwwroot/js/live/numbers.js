// @ts-check
// Numbers as the server writes them, whatever the browser's language.

const upToThreeDecimals = new Intl.NumberFormat("en-US", { maximumFractionDigits: 3 });
const upToTwoDecimals = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const upToOneDecimal = new Intl.NumberFormat("en-US", { maximumFractionDigits: 1 });
const oneDecimal = new Intl.NumberFormat("en-US", { minimumFractionDigits: 1, maximumFractionDigits: 1 });

/** @param {number} value */
export const exact = (value) => upToThreeDecimals.format(value);

/**
 * For reading, as Numbers.Short writes it: small values keep more decimals.
 * @param {number} value
 */
export const short = (value) => (Math.abs(value) < 1 ? upToThreeDecimals : Math.abs(value) < 10 ? upToTwoDecimals : upToOneDecimal).format(value);

/**
 * For a number that keeps changing: it keeps its width.
 * @param {number} value
 */
export const ticking = (value) => oneDecimal.format(value);

/**
 * A span of wall time in its two largest units, such as "1 h 5 min".
 * @param {number} seconds
 */
export function age(seconds) {
  const [s, min, h, d] = [seconds % 60, (seconds / 60) % 60, (seconds / 3600) % 24, seconds / 86400].map(Math.floor);
  return d ? `${d} d ${h} h` : h ? `${h} h ${min} min` : min ? `${min} min ${s} s` : `${s} s`;
}
