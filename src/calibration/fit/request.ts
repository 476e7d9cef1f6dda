import type { Carry } from "../../market/market";
import type { Quote } from "../quotes";

export interface CalibrationRequest {
  /** At least one, in any order. */
  readonly quotes: readonly Quote[];
  readonly carry: Carry;
  /** The weight of the roughness penalty; null to choose it from the quotes' noise, expiry by expiry. */
  readonly smoothness: number | null;
}
