/** The named options that say what the market is. */
import { BASES, UNDERLYINGS } from "../../../src/market/conventions";
import { STICKY } from "../../../src/risk/move";
import type { NamedOption } from "./named-option";

const BASIS_SYNONYMS = { "actual/360": "act/360", "actual/365": "act/365", annually: "annual" };

export const MARKET_OPTIONS = [
  {
    name: "today",
    synonyms: ["valuation date"],
    role: "setting",
    kind: "date",
    default: "none",
    description: "The valuation date, from which other dates count Actual/365.",
  },
  {
    name: "sticky",
    role: "setting",
    kind: "word",
    values: STICKY,
    default: "strike for a quote list, else local",
    description:
      "What stays put as the market moves: each quote's vol by strike, or by strike ÷ spot, or σ(S,t).",
  },
  {
    name: "underlying",
    role: "setting",
    kind: "word",
    values: UNDERLYINGS,
    valueSynonyms: { futures: "future", "margined futures": "margined future" },
    default: "spot",
    description: "A future has no carry, and an option on a margined future is not discounted either.",
  },
  {
    name: "rate basis",
    role: "setting",
    kind: "word",
    values: BASES,
    valueSynonyms: BASIS_SYNONYMS,
    default: "continuous",
    description: "How rate is quoted: compounded continuously or annually, or as simple interest.",
  },
  {
    name: "yield basis",
    role: "setting",
    kind: "word",
    values: BASES,
    valueSynonyms: BASIS_SYNONYMS,
    default: "as rate basis",
    description: "How yield is quoted.",
  },
  {
    name: "settlement",
    synonyms: ["spot date"],
    role: "term",
    kind: "time",
    isWholeDay: true,
    default: "today",
    description: "The spot date, from which interest runs and as of which the price is given.",
  },
  {
    name: "delivery",
    role: "term",
    kind: "time",
    isWholeDay: true,
    default: "as long after expiry as settlement is after today",
    description: "The date to which interest runs.",
  },
  {
    name: "horizon",
    role: "term",
    kind: "time",
    functions: ["FDSCENARIO"],
    default: "today",
    description: "The time that passes in every scenario.",
  },
] as const satisfies readonly NamedOption[];
