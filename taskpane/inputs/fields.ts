/** Every input of the pane. The tabs share them, so a spot typed under Price is also the spot under Grid. */
import { PERCENT } from "../workbook/house-style";
import { type Typed, typedDividends, typedList } from "./typed";

export interface Field {
  /** The argument or named option that it gives, and its label in a sheet. */
  readonly name: string;
  /** Its label in the pane, where that is not just the name. */
  readonly label?: string;
  readonly start?: string;
  readonly placeholder?: string;
  /** Whether it can refer to a block of cells, such as a curve, and not only to one. */
  readonly block?: boolean;
  /** The cells for its text, where they are more than one. */
  readonly cells?: (text: string, name: string) => Typed[][];
  readonly numberFormat?: string;
}

const DECLARED = {
  type: { name: "type", start: "american put" },
  spot: { name: "spot", start: "100" },
  strike: { name: "strike", start: "105" },
  expiry: { name: "expiry", start: "6M" },
  rate: { name: "rate", start: "3%", block: true, numberFormat: PERCENT },
  vol: { name: "vol", start: "20%", block: true, numberFormat: PERCENT },
  yield: { name: "yield", start: "0%", block: true, numberFormat: PERCENT },
  barrier: { name: "barrier" },
  dividends: {
    name: "dividends",
    placeholder: "None, or 3M 1.5; 9M 1.5",
    block: true,
    cells: typedDividends,
  },

  upper: { name: "upper", label: "Upper barrier" },
  rebate: { name: "rebate", placeholder: "0" },
  monitoring: { name: "monitoring", placeholder: "continuous" },
  payout: { name: "payout", placeholder: "1" },
  paid: { name: "paid", placeholder: "expiry" },
  exercise: { name: "exercise", label: "Exercise dates", placeholder: "monthly, quarterly, or 3M, 6M" },

  strikes: { name: "strikes", start: "80 to 120 by 5", block: true, cells: typedList },
  expiries: { name: "expiries", start: "1M, 3M, 6M, 1Y, 2Y", block: true, cells: typedList },
  output: { name: "output", start: "call" },

  source: { name: "source" },
  constant: { name: "vol", label: "Constant vol", start: "20%" },
  formula: { name: "vol", start: "0.22-0.12*tanh(3*ln(S/100))*exp(-t/2)" },
  table: { name: "vol", label: "Table", placeholder: "Select it, with its labels", block: true },
  viewSpot: { name: "spot", label: "Show around spot", placeholder: "automatic" },
  viewExpiry: { name: "expiry", label: "Show up to", start: "2Y" },

  quotes: { name: "quotes", block: true },
  quotesKind: { name: "kind", start: "vols" },
  quotesSpot: { name: "spot", placeholder: "from data" },
  quotesRate: { name: "rate", placeholder: "from data", block: true, numberFormat: PERCENT },
  quotesYield: { name: "yield", placeholder: "from data", block: true, numberFormat: PERCENT },
  chainDate: { name: "today", label: "Quote date", placeholder: "from data" },
  chainExpiry: { name: "expiry", placeholder: "from data" },
  chainStyle: { name: "style" },
} as const satisfies Record<string, Field>;

export type FieldKey = keyof typeof DECLARED;

export const FIELDS: Readonly<Record<FieldKey, Field>> = DECLARED;
