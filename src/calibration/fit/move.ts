/**
 * Carries a fit to a moved market. A column follows a move that is small for it, and is fitted afresh, on the same
 * knots, after a large one. In between it is a blend of the two, so the table has no jump.
 */
import { InputError, show } from "../../failure";
import { columnVol } from "../../market/local-table";
import { forward, type Carry } from "../../market/market";
import type { Quote } from "../quotes";
import { unknownOf } from "./bounds";
import { fitColumn, type Solved } from "./column";
import { ColumnModel, endOf, type Fitted } from "./column-model";
import { followColumn, type QuotedCarry } from "./follow";
import { scatterOf } from "./noise";
import { copyOf } from "./normal-equations";
import { ramp } from "./ramp";
import type { Fit, FittedColumn } from "./request";
import { spanOf } from "./roughness";
import { ownColumn, tableOf } from "./table";
import { columnTargets, forwardTo, type ColumnTargets } from "./targets";

/** A column follows each of these moves alone, and twice as much has it fitted afresh. First the forward's, in deviations. */
const FORWARD_MOVE = 1.5;
const WIDEST_DEVIATION = 0.1;
/** The vols', as a share of them. */
const VOL_MOVE = 0.25;
/** That of the logarithm of its time, or of its length. */
const TIME_MOVE = 0.5;

/** The share of a fresh fit in a column. */
function freshShare(
  old: FittedColumn,
  from: QuotedCarry,
  to: QuotedCarry,
  start: number,
  time: number,
): number {
  if (old.indexes.some((index) => to.quotes[index].expiry <= 0)) return 1;
  const deviation = Math.min(old.vol * Math.sqrt(old.time), WIDEST_DEVIATION);
  const squares = old.indexes.reduce(
    (sum, index) => sum + (to.quotes[index].vol - from.quotes[index].vol) ** 2,
    0,
  );
  const size = Math.hypot(
    Math.log(forwardTo(to.carry, time) / forward(from.carry, old.time)) / deviation / FORWARD_MOVE,
    Math.sqrt(squares / old.indexes.length) / old.vol / VOL_MOVE,
    Math.max(Math.log(old.time / time), Math.abs(Math.log((time - start) / (old.time - old.start)))) /
      TIME_MOVE,
  );
  return ramp(size, 1, 2);
}

/** ln σ lies `share` of the way from the first column's to the second's, and all else is the second's. */
function blend(
  followed: FittedColumn,
  fresh: FittedColumn,
  share: number,
  targets: ColumnTargets,
  carry: Carry,
  before: Fitted | null,
): Solved {
  const [first, second] = [followed, fresh].map(ownColumn);
  const knots = [...new Set([...first.levels, ...second.levels])].sort((a, b) => a - b);
  const bounds = {
    lowest: Math.min(followed.frame.bounds.lowest, fresh.frame.bounds.lowest),
    highest: Math.max(followed.frame.bounds.highest, fresh.frame.bounds.highest),
  };
  const unknowns = knots.map((level) =>
    unknownOf(
      (1 - share) * Math.log(columnVol(first, level)) + share * Math.log(columnVol(second, level)),
      bounds,
    ),
  );
  const frame = { ...fresh.frame, knots, bounds };
  const { end, ...solution } = new ColumnModel(carry, targets.targets, fresh.time, frame, before).evaluate(
    copyOf(unknowns),
  );
  return { column: { ...fresh, frame, span: spanOf(targets, knots), unknowns, ...solution }, end };
}

function checkMoved(quotes: readonly Quote[]): void {
  const left = quotes.filter(({ expiry }) => expiry > 0);
  if (left.length === 0)
    throw new InputError(
      "Every quote has expired by then, so none is left to give a vol. Let less time pass.",
    );
  const sunk = left.find(({ vol }) => !(vol > 0));
  if (sunk)
    throw new InputError(
      `The move takes the quote at strike ${show(sunk.strike)} to a vol of ${show(100 * sunk.vol)}%. A vol must stay above 0.`,
    );
}

/**
 * `quotes[i]` is the fit's quote i, with its vols moved and perhaps less time to run; with none, it is gone.
 * The result has the fit's levels and can be moved again. Where nothing has moved, its table is the fit's.
 */
export function moveFit(fit: Fit, quotes: readonly Quote[], carry: Carry): Fit {
  checkMoved(quotes);
  const { plans, request: from } = fit;
  const request = { ...from, quotes, carry };
  const groups = plans.map(({ group }) => group.filter((index) => quotes[index].expiry > 0));
  const targetsAt = (i: number): ColumnTargets | null => columnTargets(quotes, groups[i], carry);
  let scatter: number[] | undefined;

  const moved = (i: number, before: Fitted | null): Solved | null => {
    if (groups[i].length === 0) return null;
    const old = fit.columns[i];
    const time = quotes[groups[i][groups[i].length - 1]].expiry;
    const share = old ? freshShare(old, from, request, endOf(before), time) : 1;
    const followed = old && share < 1 ? followColumn(old, from, request, time, before) : null;
    const targets = share > 0 ? targetsAt(i) : null;
    if (targets === null) return followed;
    scatter ??= scatterOf(groups.map((_, k) => targetsAt(k)));
    const fresh = fitColumn(carry, targets, plans[i].knots, before, { ...request, scatter: scatter[i] });
    return followed ? blend(followed.column, fresh.column, share, targets, carry, before) : fresh;
  };

  let before: Fitted | null = null;
  const columns = plans.map((_, i) => {
    const solved = moved(i, before);
    before = solved?.end ?? before;
    return solved?.column ?? null;
  });
  return { request, table: tableOf(request, plans, columns), plans, columns };
}
