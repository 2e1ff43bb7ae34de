// Quantities and counts in words. Any of them may be absent.

function piecesText({ quantity = null, good = null }) {
  if (good === null) return quantity === null ? "" : counted(quantity, "piece");
  return quantity === null ? counted(good, "good piece") : `${number(good)} of ${counted(quantity, "piece")} made`;
}

const showsProgress = ({ kind, quantity, good }) => kind === "running" && quantity > 0 && good !== undefined;

const countsText = (activity) => present([
  piecesText(activity),
  activity.scrap > 0 && `${number(activity.scrap)} scrapped`,
  activity.missing > 0 && `${number(activity.missing)} lost to a shortfall`,
]).join("; ");
