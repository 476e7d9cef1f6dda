/** The Risk tab's own inputs. */
import type { Field } from "../inputs/field";
import { typedLevels, typedList } from "../inputs/typed";

const AXIS = { placeholder: "automatic", block: true, cells: typedList } as const;
const MOVES = { ...AXIS, numberFormat: "0.0%" } as const;

export const RISK_FIELDS = {
  legs: { name: "legs", placeholder: "Price tab's, or select cells", block: true },
  quantity: { name: "quantity", start: "1" },
  vegaStrikes: { ...AXIS, name: "strikes", cells: typedLevels },
  vegaExpiries: { ...AXIS, name: "expiries" },
  spotMoves: { ...MOVES, name: "spot moves" },
  volMoves: { ...MOVES, name: "vol moves" },
  measure: { name: "measure", start: "P&L" },
} as const satisfies Record<string, Field>;
