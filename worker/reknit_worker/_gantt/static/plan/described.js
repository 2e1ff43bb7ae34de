// Names, attributes and notes: users' own words, of any length, beside the ids that events and causes use.

import { number, present } from "./words.js";

export const [LONGEST_NAME, LONGEST_TEXT, MOST_ATTRIBUTES] = [60, 160, 6];

// A serial number can have more digits than a JavaScript number keeps.
/** @param {string} json */
function parsedExactly(json) {
  /** @type {(key: string, value: any, context?: {source?: string}) => unknown} */
  const exactly = (_, value, context) =>
    Math.abs(value) > Number.MAX_SAFE_INTEGER ? (context?.source ?? value) : value;
  return JSON.parse(json, exactly);
}

/** @param {[id: string, name: string, attributes?: string][]} rows */
export const describedById = (rows = []) =>
  new Map(rows.map(([id, name, attributes]) => [id, { name, attributes: attributes && parsedExactly(attributes) }]));

// The cut never falls inside a surrogate pair.
/** @param {string} text */
export const shortened = (text, most = LONGEST_NAME) =>
  text.length <= most ? text : `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, "")}\u2026`;

/** @param {Described} described */
export const hasName = ({ id, name }) => Boolean(name) && name !== id;

/** @param {Described} thing */
export const labelOf = (thing) => (hasName(thing) ? `${thing.id} \u00b7 ${shortened(thing.name)}` : thing.id);

/** @param {string} text @param {string} [note] */
export const withNote = (text, note) => (note ? `${text} (${shortened(note, LONGEST_TEXT)})` : text);

/** @param {Described["attributes"]} attributes */
export const attributeTexts = (attributes) =>
  Object.entries(attributes ?? {}).map(
    ([key, value]) => `${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`,
  );

/** @param {unknown} value @returns {string[]} */
export const valuesIn = (value) =>
  value === null || value === undefined
    ? []
    : typeof value === "object"
      ? Object.values(value).flatMap(valuesIn)
      : [String(value)];

/** @param {Described} thing */
export const tooltipOf = (thing) =>
  [
    labelOf(thing),
    ...attributeTexts(thing.attributes)
      .slice(0, MOST_ATTRIBUTES)
      .map((text) => shortened(text)),
  ].join("\n");

/** @param {number} speed */
export const percentOf = (speed) => `${number(100 * speed)}%`;

/** @param {Row} row */
export const speedText = ({ speed }) => (speed === 1 ? "" : `speed ${percentOf(speed)}`);

/** @param {Row} row */
export const membersText = ({ members }) => (members ? shortened(`members: ${members.join(", ")}`, LONGEST_TEXT) : "");

// What an event's sender wrote, as far as the version's summary keeps it.
/** @param {Entry} entry */
export function remarksOf(entry) {
  const { name, note, attributes, attributes_omitted: areOmitted } = parsedExactly(entry.remarks);
  return present([name, note, ...attributeTexts(attributes), areOmitted && "Its attributes are too large to list."]);
}
