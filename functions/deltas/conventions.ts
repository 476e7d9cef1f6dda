/** The conventions of quotes by delta. A wrong one gives plausible strikes, so neither of these is guessed. */
import { DELTA_KINDS, type DeltaConvention } from "../../src/calibration/deltas/conventions";
import { InputError } from "../../src/failure";
import { listWords } from "../cells/word";
import type { Source } from "../settings/entries";
import type { Options } from "../settings/read";

export function readDeltaConvention(options: Options, source: Source): DeltaConvention {
  const kind = options.get("delta");
  if (kind !== undefined) return { kind, forwardBeyond: options.get("forward beyond") ?? null };
  throw new InputError(
    `${source} must say which delta is meant: ${listWords(DELTA_KINDS)}. Usual are "delta=spot" for EURUSD and ` +
      `stocks, and "delta=adjusted spot" for USDJPY, with "forward beyond=1Y" in FX.`,
  );
}

export function readIsBroker(options: Options): boolean {
  const kind = options.get("butterfly");
  if (kind !== undefined) return kind === "broker";
  throw new InputError(
    `terms must say which butterfly is meant: broker or smile. "butterfly=broker", a strangle at one vol, is usual ` +
      `between banks. With "butterfly=smile", a wing's vol is ATM + BF ± RR/2.`,
  );
}
