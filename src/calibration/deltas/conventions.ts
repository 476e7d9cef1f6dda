/** The ways in which desks quote by delta. */
import { discount } from "../../market/curve";
import { forward, SAME_TIME, type Carry } from "../../market/market";

export const BUTTERFLIES = ["broker", "smile"] as const;
export const ATM_KINDS = ["neutral", "forward"] as const;
export const DELTA_KINDS = ["spot", "forward", "adjusted spot", "adjusted forward"] as const;

export interface DeltaConvention {
  readonly kind: (typeof DELTA_KINDS)[number];
  /** Later expiries have forward deltas, adjusted or not as `kind` is. null if none has. */
  readonly forwardBeyond: number | null;
}

/** What a delta means at one expiry. */
export interface DeltaScale {
  readonly expiry: number;
  readonly forward: number;
  /** D. */
  readonly factor: number;
  readonly isAdjusted: boolean;
}

export function deltaScale(
  carry: Carry,
  expiry: number,
  { kind, forwardBeyond }: DeltaConvention,
): DeltaScale {
  const isForward = kind.endsWith("forward") || expiry > (forwardBeyond ?? Infinity) + SAME_TIME;
  return {
    expiry,
    forward: forward(carry, expiry),
    factor: isForward ? 1 : discount(carry.yield, expiry),
    isAdjusted: kind.startsWith("adjusted"),
  };
}
