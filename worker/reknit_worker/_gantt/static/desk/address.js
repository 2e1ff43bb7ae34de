// What the address holds, so that Back, a bookmark and a shared link all lead to the same view.

import { queryOf } from "./api.js";

/** @param {string} query @returns {Address} */
export function addressIn(query) {
  const values = new URLSearchParams(query);
  const version = (/** @type {string} */ name) =>
    /^[1-9]\d{0,14}$/.test(values.get(name) ?? "") ? Number(values.get(name)) : null;
  return {
    schedule: values.get("schedule"),
    version: version("version"),
    selected: values.get("activity"),
    dispatch: values.get("dispatch"),
    since: version("since"),
  };
}

/** @param {Address} address */
export function queryFor({ schedule, version, selected, dispatch, since }) {
  return queryOf(dispatch === null ? { schedule, version, activity: selected } : { schedule, dispatch, since });
}
