/** Every named option, declared once. This drives their parsing, the pane's form and docs/settings.md. */
import { SCHEME_NAMES, STEPPER_NAMES } from "../../src/requests/method";
import { LIMITS } from "../limits";

export interface NamedOption {
  readonly name: string;
  readonly synonyms?: readonly string[];
  /**
   * `setting` belongs in a workbook's shared range, and so does `grid`, which needs a named scheme.
   * `term` describes a contract, and `chain` a downloaded chain.
   */
  readonly role: "setting" | "grid" | "term" | "chain";
  /** `count` is a whole number. `times` is a list of times, or one of `values`. */
  readonly kind: "word" | "number" | "count" | "level" | "date" | "time" | "times";
  /** The words that it takes. For a number, a word stands for the default. */
  readonly values?: readonly string[];
  readonly valueSynonyms?: Readonly<Record<string, string>>;
  /** Whether 0 is a value. Otherwise it is a blank, and means the default. */
  readonly takesZero?: boolean;
  readonly max?: number;
  /** Set where it concerns the backward solve only, or the forward solve only. */
  readonly solve?: "backward" | "forward";
  /** The functions that read it, where they are few. */
  readonly functions?: readonly string[];
  readonly default: string;
  readonly description: string;
}

/** Dates in a year. Each schedule counts back from expiry. */
export const SCHEDULES = {
  daily: 252,
  weekly: 52,
  monthly: 12,
  quarterly: 4,
  semiannual: 2,
  annual: 1,
} as const;
export type Schedule = keyof typeof SCHEDULES;

const SCHEDULE_NAMES = Object.keys(SCHEDULES) as Schedule[];
const SCHEDULE_SYNONYMS = { semiannually: "semiannual", annually: "annual", yearly: "annual" };

const SWITCH = {
  kind: "word",
  values: ["off", "on"],
  valueSynonyms: { no: "off", false: "off", yes: "on", true: "on", 1: "on" },
  default: "off",
} as const;

const DECLARED = [
  {
    name: "today",
    synonyms: ["valuation date"],
    role: "setting",
    kind: "date",
    default: "none",
    description: "The valuation date, from which other dates count Actual/365.",
  },
  {
    name: "payout",
    role: "term",
    kind: "number",
    max: 1e30,
    default: "1",
    description: "What a cash digital or a touch pays.",
  },
  {
    name: "paid",
    role: "term",
    kind: "word",
    values: ["expiry", "hit"],
    valueSynonyms: { "at expiry": "expiry", "at hit": "hit" },
    default: "expiry",
    description: "When a one-touch pays.",
  },
  {
    name: "rebate",
    role: "term",
    kind: "number",
    takesZero: true,
    max: 1e30,
    default: "0",
    description: "Paid at the hit for a knock-out, and at expiry for a knock-in that never triggers.",
  },
  {
    name: "upper",
    synonyms: ["upper barrier"],
    role: "term",
    kind: "level",
    default: "none",
    description: "The upper level of a double barrier.",
  },
  {
    name: "monitoring",
    role: "term",
    kind: "times",
    values: ["continuous", ...SCHEDULE_NAMES],
    valueSynonyms: SCHEDULE_SYNONYMS,
    default: "continuous",
    description: "When the barrier is checked.",
  },
  {
    name: "exercise",
    synonyms: ["exercise dates"],
    role: "term",
    kind: "times",
    values: SCHEDULE_NAMES,
    valueSynonyms: SCHEDULE_SYNONYMS,
    default: "none",
    description: "When a Bermudan can be exercised. Expiry is always one of the dates.",
  },
  {
    name: "expiry",
    role: "chain",
    kind: "time",
    functions: ["OPTIONCHAIN", "DUPIREGRID"],
    default: "none",
    description: "The expiry of a chain that states none, or the horizon of a forward grid's own expiries.",
  },
  {
    name: "style",
    role: "chain",
    kind: "word",
    values: ["european", "american"],
    functions: ["OPTIONCHAIN"],
    default: "inferred",
    description: "The exercise style of a chain's options.",
  },
  {
    name: "scheme",
    role: "setting",
    kind: "word",
    values: ["auto", ...SCHEME_NAMES],
    valueSynonyms: { cn: "crank-nicolson" },
    default: "auto",
    description: "How to solve: auto refines its own grid, and a named scheme does exactly what it is told.",
  },
  {
    name: "tolerance",
    synonyms: ["tol"],
    role: "setting",
    kind: "number",
    max: 0.1,
    default: "1e-6",
    description: "The price error that auto allows, as a fraction of max(spot, strike), or of the payout.",
  },
  {
    name: "stepper",
    role: "grid",
    kind: "word",
    values: STEPPER_NAMES,
    valueSynonyms: { cn: "crank-nicolson" },
    default: "the scheme's own",
    description: "The method that steps through time.",
  },
  {
    name: "theta",
    role: "grid",
    kind: "number",
    max: 1,
    default: "none",
    description: "The implicit weight of the theta scheme: 0.5 is Crank–Nicolson, and 1 is implicit.",
  },
  {
    name: "damping",
    role: "grid",
    kind: "count",
    takesZero: true,
    max: LIMITS.timeSteps,
    default: "0",
    description: "The number of implicit steps at the start.",
  },
  {
    name: "spacesteps",
    role: "grid",
    kind: "count",
    max: LIMITS.spaceSteps,
    default: "200",
    description: "The number of intervals in the spot.",
  },
  {
    name: "timesteps",
    role: "grid",
    kind: "count",
    max: LIMITS.timeSteps,
    default: "200",
    description: "The number of intervals in time. Left out, the explicit scheme picks a stable number.",
  },
  {
    name: "grid",
    role: "grid",
    kind: "word",
    values: ["geometric", "uniform", "log", "sinh"],
    default: "the scheme's own, else geometric",
    description:
      "The nodes: even in ln S (log also differences in ln S), even in S, or gathered at the strike.",
  },
  {
    name: "smin",
    role: "grid",
    kind: "number",
    takesZero: true,
    max: 1e30,
    default: "from stdevs",
    description: "The lowest spot of the grid.",
  },
  {
    name: "smax",
    role: "grid",
    kind: "level",
    default: "from stdevs",
    description: "The highest spot of the grid.",
  },
  {
    name: "stdevs",
    role: "grid",
    kind: "number",
    max: 100,
    default: "5",
    description: "How far the grid reaches around spot and strike, in standard deviations.",
  },
  {
    name: "stretch",
    role: "grid",
    kind: "number",
    max: 1e30,
    default: "75/K",
    description: "How tightly the sinh grid gathers: μ in y = asinh(μ(S−K)) + asinh(μK).",
  },
  {
    name: "align",
    role: "grid",
    kind: "word",
    values: ["none", "node", "midpoint"],
    default: "none",
    description: "Puts the strike on a node, or midway between two.",
  },
  {
    name: "smoothing",
    role: "grid",
    ...SWITCH,
    description: "Gives each node the payoff's average between the midpoints on either side.",
  },
  {
    name: "boundary",
    role: "grid",
    kind: "word",
    values: ["dirichlet", "linear"],
    default: "dirichlet",
    description: "The grid's ends hold known values, or have no second derivative.",
  },
  {
    name: "upwind",
    synonyms: ["upwinding"],
    role: "grid",
    ...SWITCH,
    description: "Differences the drift from the side that it comes from.",
  },
  {
    name: "american",
    role: "grid",
    kind: "word",
    values: ["exact", "psor", "projection"],
    solve: "backward",
    default: "exact",
    description: "Early exercise: solved exactly, by projected SOR, or by a floor after each step.",
  },
  {
    name: "knockout",
    role: "grid",
    kind: "word",
    values: ["absorb", "reset"],
    solve: "backward",
    default: "absorb",
    description: "Puts a barrier on the grid's edge, or resets the nodes beyond it after each step.",
  },
  {
    name: "forward",
    role: "grid",
    kind: "word",
    values: ["dupire", "density"],
    solve: "forward",
    functions: ["DUPIREGRID"],
    default: "dupire",
    description: "Rolls call prices forward, or probabilities with the transposed backward operator.",
  },
  {
    name: "solver",
    role: "setting",
    kind: "word",
    values: ["auto", "bisection", "iqi"],
    functions: ["IMPVOL"],
    default: "auto",
    description: "The root finder; iqi is inverse quadratic interpolation.",
  },
  {
    name: "smoothness",
    role: "setting",
    kind: "number",
    values: ["auto"],
    max: 1e30,
    functions: ["LOCALVOL"],
    default: "auto",
    description: "The weight of the roughness penalty of a fit, including that of an implied table.",
  },
] as const satisfies readonly NamedOption[];

type Declared = (typeof DECLARED)[number];
export type OptionName = Declared["name"];

type ValueOf<Option> = Option extends { kind: "word"; values: readonly (infer Word)[] }
  ? Word
  : Option extends { kind: "times"; values: readonly (infer Word)[] }
    ? Word | readonly number[]
    : number;

/** A word as it is declared, a number, a date's serial number, or times in years from today. */
export type OptionValue<Name extends OptionName> = ValueOf<Extract<Declared, { name: Name }>>;

export const NAMED_OPTIONS: readonly (NamedOption & { readonly name: OptionName })[] = DECLARED;
