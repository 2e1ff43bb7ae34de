// Numbers and lists in words.

// The chart writes numbers in every frame, and toLocaleString would make a formatter for each.
export const number = new Intl.NumberFormat("en-GB").format;

/** @param {number} count @param {string} one */
export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

/** @param {number} units */
export const unitsText = (units) => counted(units, "unit");

/** @param {string} name @param {number} [units] */
export const isDownText = (name, units) =>
  units ? `${unitsText(units)} of ${name} ${units === 1 ? "is" : "are"} down` : `${name} is down`;

/** @param {string} text */
export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

/** @template T @param {(T | false | 0 | null | undefined)[]} items @returns {T[]} */
export const present = (items) => /** @type {T[]} */ (items.filter(Boolean));

const MOST_NAMED = 8;

/** @param {string[]} names */
export function firstFew(names) {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${number(rest)} more` : "");
}

/** @param {string} text */
export const sentence = (text) => (/[.!?]$/.test(text) ? text : `${text}.`);
