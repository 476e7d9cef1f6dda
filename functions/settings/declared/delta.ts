/** The named options that say how a desk quotes by delta. */
import { DELTA_KINDS, ATM_KINDS, BUTTERFLIES } from "../../../src/calibration/deltas/conventions";
import type { NamedOption } from "./named-option";

export const DELTA_OPTIONS = [
  {
    name: "delta",
    role: "chain",
    kind: "word",
    values: DELTA_KINDS,
    valueSynonyms: {
      fwd: "forward",
      "spot adjusted": "adjusted spot",
      "premium adjusted spot": "adjusted spot",
      "forward adjusted": "adjusted forward",
      "premium adjusted forward": "adjusted forward",
    },
    functions: ["DELTAQUOTES", "DELTASTRIKE"],
    default: "none",
    description: "What a quoted delta means. An adjusted one is net of a premium paid in the underlying.",
  },
  {
    name: "butterfly",
    role: "chain",
    kind: "word",
    values: BUTTERFLIES,
    valueSynonyms: { market: "broker" },
    functions: ["DELTAQUOTES"],
    default: "none",
    description:
      "Whether a butterfly prices a strangle at one vol, or is the wings' mean vol less the ATM vol.",
  },
  {
    name: "atm",
    role: "chain",
    kind: "word",
    values: ATM_KINDS,
    valueSynonyms: { dns: "neutral", "delta neutral": "neutral", atmf: "forward", fwd: "forward" },
    functions: ["DELTAQUOTES"],
    default: "neutral",
    description: "The at-the-money strike: that of the straddle with no delta, or the forward.",
  },
  {
    name: "forward beyond",
    role: "chain",
    kind: "time",
    functions: ["DELTAQUOTES", "DELTASTRIKE"],
    default: "none",
    description: "Expiries later than this have forward deltas.",
  },
] as const satisfies readonly NamedOption[];
