// The version of a dispatch list that its reader saw last. It is kept on their own device.

/** @param {Address} address */
const keyFor = ({ schedule, dispatch }) => `reknit-seen ${JSON.stringify([schedule, dispatch])}`;

/** @param {Address} address @returns {{version: number, stamp?: string} | null} */
const keptSeen = (address) => JSON.parse(localStorage.getItem(keyFor(address)));

/** @param {Address} address */
export const lastSeen = (address) => (address.since === null ? keptSeen(address) : { version: address.since });

/** @param {Address} address @param {Sheets} sheets */
export function noteAsSeen(address, { version, stamp }) {
  localStorage.setItem(keyFor(address), JSON.stringify({ version, stamp }));
}

// A bookmark keeps the version of the day on which it was made, but its reader has seen later ones.
/** @param {Address} address */
export const sinceForABookmark = (address) => (keptSeen(address)?.version >= address.since ? null : address.since);
