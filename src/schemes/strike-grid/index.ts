/** A strike × expiry table from one forward roll of a named scheme. */
import { forEachInput, type Outcome } from "../../failure";
import { levelAt } from "../../grid/even-steps";
import { SAME_TIME } from "../../market/market";
import { autoForwardGrid, distinct } from "../../forward";
import { DEFAULT_METHOD, type NamedMethod } from "../../requests/method";
import type { ForwardGrid, ForwardGridRequest } from "../../requests/requests";
import { checkInside } from "../planning/domain";
import { checkTableSize } from "../../requests/grid-limits";
import { settingsOf } from "../planning/settings";
import { rollDensity } from "./density";
import { rollDupire } from "./dupire";
import { OUTPUTS } from "./outputs";
import { planForward, type Side, type SliceReader } from "./plan";

/** The local vol, and any output at expiry 0, need no roll and are the same under every scheme. */
function withoutRoll(
  request: ForwardGridRequest,
  strikes: readonly number[] | null,
  expiries: readonly number[],
): ForwardGrid {
  return autoForwardGrid({ ...request, method: DEFAULT_METHOD, strikes, expiries });
}

export function namedForwardGrid(request: ForwardGridRequest<NamedMethod>): ForwardGrid {
  const { market, method, output } = request;
  const horizon = request.expiries?.reduce((a, b) => Math.max(a, b)) ?? request.horizon;
  if (horizon <= SAME_TIME) {
    settingsOf(method);
    return {
      ...withoutRoll(request, request.strikes, request.expiries?.map(() => 0) ?? [0]),
      expiries: request.expiries ?? [0],
    };
  }
  const plan = planForward(request, horizon);
  const strikes = request.strikes ?? Array.from(plan.region.mesh.spots);
  const expiries = request.expiries ?? plan.time.times;
  checkTableSize(strikes.length, expiries.length);
  if (output === "local") return withoutRoll(request, strikes, expiries);

  const levels = expiries.map((expiry) => levelAt(plan.time, expiry));
  const wanted = new Set(levels.filter((level) => level > 0));
  const columns = new Map<number, Outcome<number>[]>([
    [0, withoutRoll(request, strikes, [0]).values.map(([value]) => value)],
  ]);
  const ascending = distinct(strikes);
  const read: SliceReader = (level, slice) => {
    const valueAt = OUTPUTS[output]({
      plan,
      market,
      expiry: plan.time.times[level],
      slice,
      strikes: ascending,
    });
    const inside = (strike: number): number => {
      checkInside(plan.region.domain, "strike", strike);
      return valueAt(strike);
    };
    columns.set(level, forEachInput(inside)(strikes));
  };
  const sides: Side[] = output === "call" || output === "put" ? [output] : ["call", "put"];
  if (plan.settings.forward === "density") rollDensity(plan, wanted, read);
  else rollDupire(plan, sides, wanted, read);
  const values = strikes.map((_, row) =>
    levels.map((level) => (columns.get(level) as Outcome<number>[])[row]),
  );
  return { strikes, expiries, values };
}
