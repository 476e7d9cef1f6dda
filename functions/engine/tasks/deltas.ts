/** Quotes and strikes by delta. */
import type { DeltaScale } from "../../../src/calibration/deltas/conventions";
import { strikeAt, type Delta } from "../../../src/calibration/deltas/delta";
import { smileStrikes } from "../../../src/calibration/deltas/on-smile";
import { smilePoints, type TenorRequest } from "../../../src/calibration/deltas/quotes";
import { forEachInput } from "../../../src/failure";

export const deltaTasks = {
  deltaQuotes: forEachInput((tenors: readonly TenorRequest[]) => tenors.map(smilePoints)),
  deltaStrike: forEachInput(({ scale, delta, vol }: { scale: DeltaScale; delta: Delta; vol: number }) =>
    strikeAt(scale, delta, vol),
  ),
  smileStrikes: forEachInput(smileStrikes),
};
