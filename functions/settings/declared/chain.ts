/** The named options that describe a downloaded chain. */
import type { NamedOption } from "./named-option";

export const CHAIN_OPTIONS = [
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
] as const satisfies readonly NamedOption[];
