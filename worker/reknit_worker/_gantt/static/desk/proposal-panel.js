// The bar with Apply and Discard, and the preview's figures.

import { button, element, FEW_LINES, fill, listed, part } from "../dom.js";
import { changeLine } from "../lists/changes.js";
import { figureRow, headingRow, TOTALS } from "../lists/figures.js";
import { orderLine } from "../lists/orders.js";
import { whatMatters } from "../plan/differences.js";
import { number } from "../plan/words.js";
import { previewModel, state, watch } from "../store.js";
import { view } from "../viewer.js";
import { goTo } from "./navigation.js";
import { attempt, notify } from "./notices.js";
import { apply, compareWith, discard, revise, startProposals } from "./proposal.js";

const PHASES = new Map(
  Object.entries({
    working: "A worker is working it out\u2026",
    applying: "Applying\u2026",
    waiting: "It is accepted, and takes effect when a worker reaches it\u2026",
    unsure:
      "There is no answer yet, so it may or may not be applied. The page keeps asking, and it cannot be applied twice.",
  }),
);

/** @type {Model | null} */
let lastShown = null;

export function startProposalPanel() {
  startProposals();
  watch(["proposal", "notice"], showBar);
  watch(["proposal"], showPreview);
}

function showBar() {
  const { proposal, notice } = state;
  const hadTheFocus = part("notice").contains(document.activeElement);
  part("notice").hidden = !proposal && !notice;
  if (proposal?.phase === "shown") showQuestion(proposal, previewModel());
  else if (proposal)
    fill(
      "notice",
      element("span", "", PHASES.get(proposal.phase)),
      button(proposal.sent ? "Stop waiting" : "Cancel", "", discard, "discard"),
    );
  else
    fill(
      "notice",
      element("span", "", notice?.text),
      notice?.version && button("Show it", "", () => goTo({ version: notice.version }), "show-applied"),
      button("Dismiss", "", () => notify(null), "dismiss"),
    );
  if (hadTheFocus && !part("notice").contains(document.activeElement)) view.canvas.focus({ preventScroll: true });
}

/** @param {Proposal} proposal @param {Model} model */
function showQuestion({ wish, variant, remark, sent, isRefused }, model) {
  const warning = model.outcome.corrections?.length ? " This changes downtime that was reported earlier." : "";
  const standing = sent ? "It may have been applied; Apply finds out." : "Nothing is committed.";
  const way = variant ? ` (${wish.variants.get(variant)})` : "";
  const question = `What if ${wish.text(model)}, on version ${model.outcome.version}${way}.${warning} ${standing}`;
  fill(
    "notice",
    element("span", "", element("b", "", state.notice?.text ?? remark), !isRefused && ` ${question}`),
    !isRefused && button("Apply", "main", () => attempt(apply), "apply"),
    wish.edit &&
      !sent &&
      button(
        "Edit",
        "",
        () => {
          discard();
          wish.edit();
        },
        "edit",
      ),
    button("Discard", "", discard, "discard"),
  );
}

function showPreview() {
  const { proposal } = state;
  const model = previewModel();
  if (!model) {
    lastShown = null;
    return fill("proposal");
  }
  const { clock, now, earlierNow } = model;
  const way = now > earlierNow ? "moves on" : "goes back";
  fill(
    "proposal",
    element("h2", "", "Preview"),
    ...(proposal.differences ? differenceLines(proposal.differences, model) : []),
    now !== earlierNow &&
      element("p", "", `Now ${way} from ${clock.text(earlierNow)} to ${clock.text(now, earlierNow)}.`),
    comparison(proposal, model),
    proposal.models.size > 1 && element("p", "quiet", "The shaded one is drawn, and is what Apply sends."),
    variantMenu(proposal),
  );
  if (proposal.phase !== "shown" || model === lastShown) return;
  // On a phone the whole page scrolls, and the bar would cover the chart.
  if (!lastShown) scrollTo(0, 0);
  part("lists").scrollTop = part("proposal").offsetTop - part("lists").offsetTop;
  lastShown = model;
}

/** @param {Differences} differences @param {Model} model */
function differenceLines(differences, model) {
  const { orders, changes } = whatMatters(differences, model.unitSeconds);
  const { clock } = model;
  if (!orders.length && !changes.length) return [];
  return [
    element(
      "div",
      "since-preview",
      element("h3", "", "Unlike the preview before"),
      ...listed(
        orders,
        ({ order, before }) => orderLine({ ...model.orders.get(order), oldEnd: before }, clock),
        FEW_LINES,
      ),
      ...listed(changes, (change) => changeLine(model, clock, change), FEW_LINES),
    ),
  ];
}

/** @param {Proposal} proposal @param {Model} model */
function comparison({ wish, models, variant, phase, sent }, { clock, figures }) {
  const columns = [...models.values()];
  const shaded = models.size > 1 ? 1 + [...models.keys()].indexOf(variant) : -1;
  const heading = (/** @type {string} */ own) =>
    models.size === 1 && !own
      ? "After"
      : Object.assign(
          button(wish.variants.get(own), "link", () => revise({ variant: own })),
          { disabled: phase !== "shown" || Boolean(sent) },
        );
  return element(
    "table",
    "",
    headingRow(["Before", ...[...models.keys()].map(heading)]),
    ...TOTALS.map(([name, figure]) =>
      figureRow(
        name,
        [figures.before, ...columns.map((own) => own.figures)].map(({ totals }) => figure(totals, clock)),
        shaded,
      ),
    ),
    figureRow("Activities changed", ["", ...columns.map(({ outcome }) => number(outcome.distance.changed))], shaded),
    columns.some(({ outcome }) => outcome.distance.rerouted) &&
      figureRow(
        "Activities rerouted",
        ["", ...columns.map(({ outcome }) => number(outcome.distance.rerouted ?? 0))],
        shaded,
      ),
    figureRow("Total shift", ["", ...columns.map(({ outcome }) => clock.length(outcome.distance.total_shift))], shaded),
  );
}

/** @param {Proposal} proposal */
function variantMenu({ wish, phase, sent, isRefused }) {
  const others = [...wish.variants].filter(([variant]) => variant).map(([variant, name]) => new Option(name, variant));
  const menu = Object.assign(element("select", "", new Option("Compare with\u2026", ""), ...others), {
    id: "compare",
    ariaLabel: "Compare with another way",
    disabled: phase !== "shown" || Boolean(sent),
  });
  menu.onchange = () => menu.value && attempt(() => compareWith(menu.value));
  return others.length > 0 && !isRefused && menu;
}
