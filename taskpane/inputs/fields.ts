/** Every input of the pane. The tabs share them, so a spot typed under Price is also the spot under Grid. */
import { RISK_FIELDS } from "../risk/fields";
import { capitalised } from "../text";
import { PERCENT } from "../workbook/house-style";
import type { Field, Input } from "./field";
import { typedDividends, typedLevels, typedList, typedOptions, typedShare } from "./typed";

export type { Field } from "./field";

const LEVEL = { level: true, cells: typedShare } as const;
const CURVE = { block: true, numberFormat: PERCENT } as const;
const DIVIDENDS = { name: "dividends", block: true, cells: typedDividends } as const;
const MORE_TERMS = { name: "terms", label: "More terms", options: true, cells: typedOptions } as const;

const DECLARED = {
  spot: { name: "spot", start: "100" },
  rate: { name: "rate", start: "3%", ...CURVE },
  vol: { name: "vol", start: "20%", ...CURVE },
  yield: { name: "yield", start: "0%", ...CURVE },
  dividends: { ...DIVIDENDS, placeholder: "None, or 3M 1.5; 9M 1.5" },

  type: { name: "type", start: "american put", onMarket: "european put" },
  strike: { name: "strike", start: "105", onMarket: "100%", ...LEVEL },
  expiry: { name: "expiry", start: "6M", onMarket: "1Y" },
  barrier: { name: "barrier", start: "80%", ...LEVEL },
  upBarrier: { name: "barrier", start: "120%", standsFor: "barrier", ...LEVEL },
  upper: { name: "upper", label: "Upper barrier", start: "120%", ...LEVEL },
  rebate: { name: "rebate", placeholder: "0" },
  monitoring: { name: "monitoring", placeholder: "continuous" },
  window: { name: "window", placeholder: "All, or 3M, 6M" },
  payout: { name: "payout", placeholder: "1" },
  paid: { name: "paid", label: "Paid at", placeholder: "expiry" },
  exercise: { name: "exercise", label: "Exercise dates", placeholder: "monthly, quarterly, or 3M, 6M" },
  fixings: { name: "fixings", start: "monthly" },
  fixed: { name: "fixed", label: "Past fixings", placeholder: "0" },
  average: { name: "average", label: "Their average", ...LEVEL },
  extreme: { name: "extreme", label: "Extreme so far", placeholder: "the spot", ...LEVEL },
  terms: { ...MORE_TERMS, placeholder: "name=value; name=value" },

  // An autocall's percents are of its initial fixing, and the functions read them so.
  fixing: { name: "strike", label: "Fixing", start: "100%", standsFor: "strike", ...LEVEL },
  maturity: { name: "expiry", start: "2Y", standsFor: "expiry" },
  knockIn: { name: "barrier", label: "Knock-in", start: "70%", standsFor: "barrier", cells: typedShare },
  knockInChecks: { name: "monitoring", start: "expiry", standsFor: "monitoring" },
  notional: { name: "payout", start: "100", standsFor: "payout" },
  observations: { name: "observations", start: "quarterly" },
  coupon: { name: "coupon", label: "Each coupon", start: "2%", numberFormat: PERCENT },
  couponBarrier: { name: "coupon barrier", start: "80%", placeholder: "none", cells: typedShare },
  trigger: { name: "trigger", start: "100%", placeholder: "none", cells: typedShare },
  memory: { name: "memory" },
  missed: { name: "missed", label: "Coupons missed", placeholder: "0" },
  knockedIn: { name: "knocked in" },

  strikes: {
    name: "strikes",
    start: "80 to 120 by 5",
    onMarket: "80% to 120% by 5%",
    block: true,
    cells: typedLevels,
  },
  expiries: { name: "expiries", start: "1M, 3M, 6M, 1Y, 2Y", block: true, cells: typedList },
  output: { name: "output", start: "call" },

  source: { name: "source", start: "formula" },
  constant: { name: "vol", label: "Constant vol", start: "20%" },
  formula: { name: "vol", start: "0.22-0.12*tanh(3*ln(S/100))*exp(-t/2)" },
  table: { name: "vol", label: "Table", placeholder: "Select it, with its labels", block: true },
  viewSpot: { name: "spot", label: "Show around spot", placeholder: "automatic" },
  viewExpiry: { name: "expiry", label: "Show up to", start: "2Y" },

  quotes: { name: "quotes", block: true },
  quotesName: { name: "name" },
  quotesKind: { name: "kind", start: "vols" },
  quotesSpot: { name: "spot", placeholder: "from data" },
  quotesRate: { name: "rate", placeholder: "from data", ...CURVE },
  quotesYield: { name: "yield", placeholder: "from data", ...CURVE },
  quotesDividends: { ...DIVIDENDS, placeholder: "None, or 2027-03-23 1.10" },
  quotesDate: { name: "today", label: "Quote date", placeholder: "from data" },
  quotesUnderlying: { name: "underlying", label: "Options on" },
  quotesTerms: { ...MORE_TERMS, placeholder: "name=value; name=value" },
  chainExpiry: { name: "expiry", placeholder: "from data" },
  chainStyle: { name: "style" },
  fxDelta: { name: "delta" },
  fxButterfly: { name: "butterfly" },
  fxAtm: { name: "atm", label: "At the money" },

  ...RISK_FIELDS,
} as const satisfies Record<string, Field>;

export type FieldKey = keyof typeof DECLARED;

export type Inputs = Readonly<Record<FieldKey, Input>>;

export const FIELDS: Readonly<Record<FieldKey, Field>> = DECLARED;

export function isFieldKey(key: string): key is FieldKey {
  return Object.hasOwn(FIELDS, key);
}

export function labelOf(key: FieldKey): string {
  return FIELDS[key].label ?? capitalised(FIELDS[key].name);
}
