// The shapes of the page's data, for `tsc`. Times are in the schedule's ticks.

type Pen = CanvasRenderingContext2D;
type Child = Node | string | false | 0 | null | undefined;
type Say = (time: number) => string;
type Pin = boolean | "time" | "resource";
type Span = { start: number; end: number };
type Clock = ReturnType<typeof import("./plan/clock.js").clockOf>;
type View = import("./chart/view.js").View;
type Mover = import("./desk/moving.js").Mover;
type Band = View["layout"]["bands"][0];
type BarStyle = { fill: string; text: string; name: string; edge?: string; outline?: boolean; framed?: boolean };

// What the server sends. `_gantt/chart.py` makes a chart, and docs/reference/outcomes.md describes an outcome.

type Frame = {
  id: string;
  now: number;
  unit: string;
  unitSeconds: number;
  originSeconds: number | null;
  offsetSeconds: number;
  zone: string | null;
};
type Placement = { start: number; resource: string; needs?: string[] };
type Change = {
  activity: string;
  before: Placement | null;
  after: Placement | null;
  cause?: { kind: string; resource?: string; activity?: string; choice?: string };
};
type OrderChange = { order: string; before: number | null; after: number | null; due: number | null };
type Parked = { activities: string[]; reason: string; proven: boolean; message: string };
type Outage = { start?: number; end?: number | null; units?: number; forecast?: boolean; note?: string };
type Distance = Record<"total_shift" | "moved" | "max_shift" | "reassigned" | "changed", number> & {
  rerouted?: number;
};
type Undone = { version: number; type: string; keep_past?: boolean };
type Differences = { preview_changes?: Change[] | null; preview_orders?: OrderChange[] | null };
type Result = Differences & { version: number | null };
/** An event's data. */
type Facts = Record<string, any>;

interface Outcome extends Differences {
  version?: number;
  status: string;
  algorithm?: string;
  elapsed_ms?: number;
  optimal?: boolean;
  distance?: Distance;
  changes?: Change[] | null;
  parked?: Parked[];
  reworked?: string[];
  corrections?: { resource: string; before: Outage; after: Outage | null }[];
  breaches?: { order?: string; predecessor?: string; successor?: string; excess: number; cost: number }[];
  edits?: { kind: string; id: string; action: string; fields?: string[] }[];
  disagreements?: { message: string }[];
  warnings?: string[];
  notes?: string[];
  undone?: Undone;
  preview?: string;
}

/** One version in the history. */
interface Entry {
  version: number;
  type: string;
  time: string;
  about?: string;
  cause: { source: string; id: string } | null;
  sender?: string;
  distance: Distance | null;
  undone?: Undone;
  storm_since?: number;
  facts?: Facts;
  remarks: string;
}

type Totals = Record<"on_time" | "late" | "without_end" | "lateness" | "tardiness" | "setup" | "last_end", number>;
type Figures = Span & {
  totals: Totals;
  loads: [resource: string, load: number | null][];
  blocked: [resource: string, length: number][];
  before?: Figures;
};
type Described = { id: string; name?: string; attributes?: Record<string, unknown>; words?: string };
type Route = Described & { cost: number; activities: string[] };
/** `was` is there only if this version has changed it. */
type Fork = Described & { chosen: string | null; was?: string | null; isInForce: boolean; options: Route[] };
type RawPlace = [row: number, start: number, end: number, ...needs: [row: number, end: number, since?: number][]];

interface Details {
  quantity?: number;
  release?: number;
  good?: number;
  scrap?: number;
  missing?: number;
  rest?: string;
  restOf?: string;
  isRemade?: boolean;
  durations?: number[];
  costs?: number[];
}

interface RawRow extends Described {
  capacity: number | "unlimited";
  closed: [start: number, end: number | null][];
  overtime: [start: number, end: number][];
  breakdowns: [start: number, end: number | null, isForecast: boolean][];
  reductions: [start: number, end: number | null, units: number, isBreakdown: boolean, isForecast: boolean][];
  absences?: [start: number, end: number | null, units: number][];
  notes?: Outage[];
  members?: string[];
  speed?: number;
}

interface Chart extends Frame {
  earlierNow: number;
  objective: string | null;
  tracking: string;
  eventType: string | null;
  reach: number | null;
  standing: { late_orders: number; overdue: number };
  setbacks: string[];
  hotOrders: string[];
  heldOrders: string[];
  returned: string[];
  choices: number[][];
  resources: RawRow[];
  orders: [id: string, due: number | null, deadline: number | null, oldDue: number | null, isCancelled: boolean][];
  activities: [
    id: string,
    order: string | null,
    pinned: Pin,
    choices: number,
    now: RawPlace | null,
    before: RawPlace | null,
    units?: number,
    needs?: [rows: number[], units: number, duration: number | null][],
  ][];
  progress: [id: string, state: string, missed: number, isGuessed: boolean][];
  details: [id: string, details: Details][];
  stints: [id: string, row: number, start: number, end: number, units: number][];
  stays: [id: string, awaited: string][];
  lags: [from: string, to: string, type: string, text: string, blocks?: boolean, rules?: string[]][];
  forks: Fork[];
  spare: string[];
  /** The spare work that only waits for a choice to be made. The rest is ruled out. */
  undecided: string[];
  wasRuledOut: string[];
  described?: Partial<Record<"resources" | "orders" | "activities", [id: string, name: string, attributes?: string][]>>;
  outcome: Outcome;
  /** Of the version, or of the one that a preview starts from. */
  stamp?: string;
  /** Only a stored version has an entry, and only a preview has facts. */
  entry?: Entry;
  facts?: Facts;
  figures?: Figures;
}

interface DispatchLine extends Span {
  activity: string;
  order: string | null;
  units: number;
  others: string[];
  state: string;
  change: string | null;
  before: Placement | null;
  quantity?: number;
  good?: number;
  setup?: { before: string; after: string; duration: number };
  stays_until: number | null;
  waits_for: string | null;
}

type DispatchList = { resource: string; next: DispatchLine[]; gone: Change[] };

interface Sheets extends Frame {
  version: number;
  stamp: string;
  since: number | null;
  askedSince: number | null;
  names: [string, string][];
  resourceNames: [string, string][];
  chosen: [choice: string, route: string][];
  outages: [string, Outage[]][];
  lists: DispatchList[];
}

type Pulse = Record<"oldest" | "newest" | "waiting_seconds" | "workers" | "schedules", number> & { stamp: string };
type Welcome = {
  schedules: string[];
  profiles: string[];
  name: string | null;
  may_write: boolean;
  has_a_token: boolean;
  isOld?: boolean;
};

// A chart, as `plan/model.js` indexes it.

/** It `leaves` after its `end` if the product waits in its vessel. */
type Hold = Span & { activity: Activity; row: number; leaves: number; units: number; isNeed: boolean; lane: number };
type LoadKey = "held" | "blocked" | "lost" | "absent" | "broken" | "forecast" | "closed";

interface Activity extends Described, Details {
  order: string | null;
  pinned: Pin;
  units: number;
  kind: string;
  choices: number[];
  needs: { rows: number[]; units: number; duration: number | null }[];
  change?: Change;
  progress?: { state: string; missed: number; isGuessed: boolean };
  isNew: boolean;
  isUndecided?: boolean;
  wasRuledOut?: boolean;
  /** The step for which it keeps its resource after its end. */
  awaited?: Activity;
  isPastDue: boolean;
  holds: Hold[];
  oldHolds: Hold[];
  stints: Hold[];
  moves: { from: Hold; to?: Hold }[];
  place: Hold | null;
  ghost: Hold | null;
}

interface Order extends Described {
  due: number | null;
  deadline: number | null;
  oldDue: number | null;
  end: number | null;
  oldEnd: number | null;
  members: Activity[];
  isLate: boolean;
  isDueSooner: boolean;
  isCancelled: boolean;
  isHeld: boolean;
  isUndecided: boolean;
}

interface Row extends RawRow {
  capacity: number;
  outages: Outage[];
  lanes: Hold[][];
  load: { steps: (Span & Record<LoadKey, number>)[]; peak: number } | null;
}

interface Model extends Omit<Chart, "activities" | "orders"> {
  clock: Clock;
  activities: Activity[];
  moved: Activity[];
  byId: Map<string, Activity>;
  byOrder: Map<string | null, Activity[]>;
  orders: Map<string, Order>;
  rows: Row[];
  rowIndex: Map<string, number>;
}

// The state, and the planner's changes.

/** `version` is null while the page follows the latest. `dispatch` is null for the chart, and "" for all lists. */
type Address = {
  schedule: string | null;
  version: number | null;
  selected: string | null;
  dispatch: string | null;
  since: number | null;
};

interface State extends Address {
  stored: Model | null;
  sheets: Sheets | null;
  history: { entries: Entry[]; unlisted: number } | null;
  figures: Figures | null;
  proposal: Proposal | null;
  /** What is to be brought into sight. */
  focus: { activity?: string; row?: number; hold?: Hold } | null;
  search: { text: string; filter: string };
  open: { figures: boolean; history: { withReports: boolean; most: number } | null };
  welcome: Welcome | null;
  signIn: "needed" | "to write" | null;
  pulse: Pulse | null;
  /** When all on the screen was last known to be current. */
  confirmedAt: number | null;
  fault: { code: string; message: string } | null;
  pageFault: string | null;
  notice: { text: string; version?: number } | null;
}

type Asking = { dryRun: boolean; id: string; variant: string; preview?: string; signal: AbortSignal };

interface Wish {
  /** The plan whose clock its times count by. */
  frame: Frame;
  /** The ways to grant it, by name. The usual one is under "". */
  variants: Map<string, string>;
  /** Completes "What if". */
  text: (preview: Model) => string;
  ask: (asking: Asking) => Promise<any>;
  edit?: () => void;
}

interface Proposal {
  wish: Wish | null;
  models: Map<string, Model>;
  variant: string;
  phase?: "working" | "shown" | "applying" | "waiting" | "unsure";
  remark?: string | null;
  /** The preview can no longer be applied. */
  isRefused?: boolean;
  /** From the preview before, if the planner is asked again. */
  differences?: Differences | null;
  /** What was sent, for as long as its result is not known. */
  sent?: { id: string; preview: string; differences: Differences; mayHaveArrived?: boolean } | null;
}

interface Draft extends Span {
  hold: Hold;
  k: number;
  row: number;
  choices: number[];
  earliest: number;
  refusal?: string | null;
  isHeldBack?: boolean;
}

type Desk = {
  mover: Mover;
  actionsOn: (activity: Activity) => HTMLElement[];
  actionsOnVersion: (model: Model) => HTMLElement[];
};
type RequestOptions = Omit<RequestInit, "headers"> & {
  headers?: Record<string, string>;
  seconds?: number;
  token?: string | null;
};
type Values = Record<string, any>;
type Chosen = { activity?: Activity; row?: Row };
type Made = { control: HTMLElement; read: () => unknown; suit?: (chosen: Chosen) => boolean };

interface Field {
  label: string;
  kind:
    | "text"
    | "note"
    | "activity"
    | "order"
    | "count"
    | "length"
    | "number"
    | "units"
    | "time"
    | "flag"
    | "files"
    | "choice"
    | "profile"
    | "resource"
    | "resources"
    | "crew"
    | "reported crew";
  isRequired?: boolean;
  placeholder?: string;
  least?: number;
  options?: [value: unknown, name: string][];
}

interface FormKind {
  name: string;
  type: string;
  fields: Record<string, Field>;
  fixed?: Values;
  /** The form's field for a path of the event's data, where the two differ. */
  fieldFor?: Record<string, string>;
  wish?: (model: Model, type: string, values: Values) => Promise<Wish>;
}
