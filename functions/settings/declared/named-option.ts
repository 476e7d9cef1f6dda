/** How a named option is declared, and the words that several share. */
export interface NamedOption {
  readonly name: string;
  readonly synonyms?: readonly string[];
  /**
   * `setting` belongs in a workbook's shared range, and so does `grid`, which needs a named scheme.
   * `term` describes a contract, and `chain` a downloaded chain.
   */
  readonly role: "setting" | "grid" | "term" | "chain";
  /**
   * `count` is a whole number. `times` is a list of times, or one of `values`, and `span` is a start and an end.
   * `text` is taken as written. So are `levels`, as they may be shares of each option's own strike.
   */
  readonly kind:
    "word" | "text" | "number" | "count" | "level" | "date" | "time" | "times" | "span" | "levels";
  /** The words that it takes. For a number, a word stands for the default. */
  readonly values?: readonly string[];
  readonly valueSynonyms?: Readonly<Record<string, string>>;
  /** Whether 0 is a value. Otherwise it is a blank, and means the default. */
  readonly takesZero?: boolean;
  readonly max?: number;
  /** Set for a list of times whose order means something, and which is therefore not sorted. */
  readonly keepsOrder?: boolean;
  /** Set for a time that stands for its whole day, so that today's date is not past at any hour. */
  readonly isWholeDay?: boolean;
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

export const SCHEDULE_NAMES = Object.keys(SCHEDULES) as Schedule[];
export const SCHEDULE_SYNONYMS = { semiannually: "semiannual", annually: "annual", yearly: "annual" };

export const SWITCH = {
  kind: "word",
  values: ["off", "on"],
  valueSynonyms: { no: "off", false: "off", yes: "on", true: "on", 1: "on" },
  default: "off",
} as const;
