/** The named options that say what the market is. */
import type { NamedOption } from "./named-option";

export const MARKET_OPTIONS = [
  {
    name: "today",
    synonyms: ["valuation date"],
    role: "setting",
    kind: "date",
    default: "none",
    description: "The valuation date, from which other dates count Actual/365.",
  },
] as const satisfies readonly NamedOption[];
