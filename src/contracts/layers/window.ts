/** A barrier that is watched for a part of the contract's life. A layer for each part of the contract. */
import { declareContract } from "../declare";
import { partsOf } from "../parts";
import { atExpiry, type KnockOut } from "../piecewise";
import type { BarrierTerms, PlainTerms } from "../terms";
import type { Layered, Mark } from "./layered";

/** The times from which a continuous barrier is watched, and until which. */
export function watchedTimes({ window }: BarrierTerms, expiry: number): { start: number; end: number } {
  return window ?? { start: 0, end: expiry };
}

export function wallMarks(barrier: BarrierTerms, expiry: number): Mark[] {
  const { start, end } = watchedTimes(barrier, expiry);
  const age = start > 0 ? Math.min(start, end - start) : end;
  return [barrier.lower, barrier.upper].map((level) => ({ level, time: end, age, kind: "wall" }));
}

export function declareWindow(terms: PlainTerms, barrier: BarrierTerms): Layered {
  const { expiry } = terms;
  const { start, end } = watchedTimes(barrier, expiry);
  const parts = partsOf(declareContract({ ...terms, barrier: { ...barrier, window: undefined } }));
  const walls = parts.map(
    ({ barrier: own }): KnockOut | null =>
      own && {
        lower: own.lower,
        upper: own.upper,
        paid: { cash: own.onHit as number, shares: own.sharesOnHit },
      },
  );
  const times = [...new Set([start, end, expiry])].filter((time) => time > 0);
  const strike = parts[0].payoff.strike ?? 0;
  return {
    dates: times.map((time) => ({ time, sharp: true })),
    marks: [...wallMarks(barrier, expiry), { level: strike, time: expiry, age: expiry, kind: "break" }],
    stack: () => ({
      depth: parts.length,
      weights: parts.map(() => 1),
      before: (date, after) =>
        parts.map(({ payoff }, i) => ({
          value: times[date] === expiry ? atExpiry(payoff) : after[i].value,
          wall: times[date] === end ? walls[i] : null,
        })),
    }),
  };
}
