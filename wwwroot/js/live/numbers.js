// @ts-check
// Numbers as the server writes them, whatever the browser's language.

const upToThreeDecimals = new Intl.NumberFormat("en-US", { maximumFractionDigits: 3 });
const oneDecimal = new Intl.NumberFormat("en-US", { minimumFractionDigits: 1, maximumFractionDigits: 1 });

/** @param {number} value */
export const exact = (value) => upToThreeDecimals.format(value);

/**
 * For a number that keeps changing: it keeps its width.
 * @param {number} value
 */
export const ticking = (value) => oneDecimal.format(value);
