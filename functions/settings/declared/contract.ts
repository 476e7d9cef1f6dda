/** The named options that describe a contract. */
import { type NamedOption, SCHEDULE_NAMES, SCHEDULE_SYNONYMS } from "./named-option";

export const CONTRACT_OPTIONS = [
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
] as const satisfies readonly NamedOption[];
