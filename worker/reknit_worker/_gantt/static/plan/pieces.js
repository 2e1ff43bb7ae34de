// Quantities and counts in words. Any of them may be absent.

import { counted, number, present } from "./words.js";

/** @param {Details} details */
export function piecesText({ quantity = null, good = null }) {
  if (good === null) return quantity === null ? "" : counted(quantity, "piece");
  return quantity === null ? counted(good, "good piece") : `${number(good)} of ${counted(quantity, "piece")} made`;
}

/** @param {Activity} activity */
export const showsProgress = ({ kind, quantity, good }) => kind === "running" && quantity > 0 && good !== undefined;

/** @param {Activity} activity */
export const countsText = (activity) =>
  present([
    piecesText(activity),
    activity.scrap > 0 && `${number(activity.scrap)} scrapped`,
    activity.missing > 0 && `${number(activity.missing)} lost to a shortfall`,
  ]).join("; ");
