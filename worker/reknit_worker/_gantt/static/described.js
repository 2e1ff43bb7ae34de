// Names, attributes and notes: users' own words, of any length, beside the ids that events and causes use.

const [LONGEST_NAME, LONGEST_TEXT, MOST_ATTRIBUTES] = [60, 160, 6];

// A serial number can have more digits than a JavaScript number keeps.
const parsedExactly = (json) => JSON.parse(json, (_, value, context) => Math.abs(value) > Number.MAX_SAFE_INTEGER ? context?.source ?? value : value);
const descriptionOf = (name, attributes) => ({ name, attributes: attributes && parsedExactly(attributes) });
const describedById = (rows = []) => new Map(rows.map(([id, ...words]) => [id, descriptionOf(...words)]));

// The cut never falls inside a surrogate pair.
const shortened = (text, most = LONGEST_NAME) => text.length <= most ? text : `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, "")}\u2026`;
const hasName = ({ id, name }) => Boolean(name) && name !== id;
const labelOf = (thing) => hasName(thing) ? `${thing.id} \u00b7 ${shortened(thing.name)}` : thing.id;
const titleOf = (thing) => hasName(thing) ? element("span", "", thing.id, element("span", "name", ` ${shortened(thing.name)}`)) : thing.id;
const withNote = (text, note) => note ? `${text} (${shortened(note, LONGEST_TEXT)})` : text;

const attributeTexts = (attributes) => Object.entries(attributes ?? {}).map(([key, value]) => `${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`);
const valuesIn = (value) => value === null || value === undefined ? [] : typeof value === "object" ? Object.values(value).flatMap(valuesIn) : [String(value)];
const tooltipOf = (thing) => [labelOf(thing), ...attributeTexts(thing.attributes).slice(0, MOST_ATTRIBUTES).map((text) => shortened(text))].join("\n");

const percentOf = (speed) => `${number(100 * speed)}%`;
const speedText = ({ speed }) => speed === 1 ? "" : `speed ${percentOf(speed)}`;
const membersText = ({ members }) => members ? shortened(`members: ${members.join(", ")}`, LONGEST_TEXT) : "";

function foldedParagraph(className, text) {
  const unfold = () => paragraph.replaceChildren(text);
  const paragraph = element("p", className, shortened(text, LONGEST_TEXT), ...text.length > LONGEST_TEXT ? [" ", button("Show", "link", unfold)] : []);
  return paragraph;
}

const attributeParagraphs = (attributes) => listed(attributeTexts(attributes), (text) => foldedParagraph("quiet attribute", text), MOST_ATTRIBUTES);

// What an event's sender wrote, as far as the version's summary keeps it.
const remarksOf = ({ name, note, attributes, attributes_omitted: areOmitted }) =>
  present([name, note, ...attributeTexts(attributes), areOmitted && "Its attributes are too large to list."]);

// The downtime with a note that an interval runs into.
const notedDowntime = (row, start, end) => (row.notes ?? []).filter((down) => down.start <= end && start < (down.end ?? Infinity));
