/**
 * An autocall, in up to three layers. Neither a call nor a coupon depends on the knock-in, and the value is linear
 * in the coupons that are owed, so with m of them it is
 *
 *     note + m·owed + protection.
 *
 * `note` is knocked in already and owed nothing. `protection` makes good its loss at expiry, and is knocked out
 * at the barrier.
 */
import { SAME_TIME } from "../../market/market";
import { isHit, NOTHING, type Linear } from "../contract";
import { constant, knockedOut, linear, plus, split, type Piecewise } from "../piecewise";
import type { AutocallTerms, Observation } from "../terms";
import { free, gapsOf, type Layer, type Layered, type Mark } from "./layered";
import { wallMarks, watchedTimes } from "./window";

const ZERO = constant(0);

interface NoteDate {
  time: number;
  observation?: Observation;
  /** Whether the barrier is checked on it. */
  monitored?: boolean;
}

/** Every date of the note, once. */
function calendarOf({ observations, barrier, expiry }: AutocallTerms): NoteDate[] {
  const window = barrier?.window ? [barrier.window.start, barrier.window.end] : [];
  const all: NoteDate[] = [
    ...observations.map((observation) => ({ time: observation.time, observation })),
    ...(barrier?.monitoring ?? []).map((time) => ({ time, monitored: true })),
    ...window.filter((time) => time > 0 && time < expiry).map((time) => ({ time })),
  ];
  const dates: NoteDate[] = [];
  for (const date of all.sort((a, b) => a.time - b.time)) {
    const last = dates.at(-1);
    if (last && date.time - last.time <= SAME_TIME) Object.assign(last, date);
    else dates.push(date);
  }
  return dates;
}

function marksOf({ observations, couponBarrier, strike, barrier, expiry }: AutocallTerms): Mark[] {
  const gaps = gapsOf(observations.map(({ time }) => time));
  const marks = observations.flatMap(({ time, trigger }, i) =>
    [trigger, couponBarrier].map((level): Mark => ({ level, time, age: gaps[i], kind: "break" })),
  );
  marks.push({ level: strike, time: expiry, age: expiry, kind: "break" });
  if (!barrier) return marks;
  const { monitoring, lower } = barrier;
  if (!monitoring) return [...marks, ...wallMarks(barrier, expiry)];
  return marks.concat(
    gapsOf(monitoring).map((age, i) => ({ level: lower, time: monitoring[i], age, kind: "break" })),
  );
}

/** What the note pays at expiry when it is not called and knocked in, and what it would have had otherwise. */
function lastPayment({ payout, strike, bet }: AutocallTerms): { repaid: Piecewise; protection: Piecewise } {
  if (bet) {
    const paid = bet === "loss" ? payout : 0;
    return { repaid: split(strike, constant(paid), ZERO), protection: split(strike, constant(-paid), ZERO) };
  }
  return {
    repaid: split(strike, linear({ cash: 0, shares: payout / strike }), constant(payout)),
    protection: split(strike, linear({ cash: payout, shares: -payout / strike }), ZERO),
  };
}

/** What is paid on an observation, for a call and for a coupon. */
function amountsOn({ time }: Observation, { payout, coupon, bet, expiry }: AutocallTerms): [number, number] {
  if (!bet) return [payout, coupon * payout];
  const paid = time === expiry ? payout : 0;
  return [bet === "called" ? paid : 0, bet === "coupon" ? paid : 0];
}

export function declareAutocall(terms: AutocallTerms): Layered {
  const { barrier, couponBarrier, bet, expiry } = terms;
  const dates = calendarOf(terms);
  const remembers = terms.memory && !bet;
  const knockOut = barrier && { lower: barrier.lower, upper: Infinity, paid: NOTHING };
  const watched = barrier?.monitoring === null ? watchedTimes(barrier, expiry) : { start: 0, end: 0 };
  const weights = [1, ...(barrier ? [1] : []), ...(remembers ? [terms.missed] : [])];

  function before(index: number, after: readonly Layer[]): Layer[] {
    const { time, observation, monitored } = dates[index];
    const last = after.length === 0 ? lastPayment(terms) : null;
    let note = last?.repaid ?? after[0].value;
    let protection = last?.protection ?? (barrier ? after[1].value : ZERO);
    let owed = remembers && !last ? after[after.length - 1].value : ZERO;
    if (observation) {
      const { trigger } = observation;
      const [onCall, coupon] = amountsOn(observation, terms).map(constant);
      const unlessCalled = split(trigger, note, onCall);
      const stillOwed = split(trigger, owed, ZERO);
      note = plus(unlessCalled, split(couponBarrier, stillOwed, coupon));
      owed = split(couponBarrier, stillOwed, coupon);
      protection = split(trigger, protection, ZERO);
    }
    if (monitored && knockOut) protection = knockedOut(protection, knockOut);
    const isWatched = time > watched.start + SAME_TIME && time <= watched.end + SAME_TIME;
    return [
      free(note),
      ...(barrier ? [{ value: protection, wall: isWatched ? knockOut : null }] : []),
      ...(remembers ? [free(owed)] : []),
    ];
  }

  return {
    dates: dates.map(({ time }) => ({ time, sharp: true })),
    marks: marksOf(terms),
    stack: () => ({ depth: weights.length, weights, before }),
  };
}

/** What an observation pays at a spot, before any repayment at expiry, and what it leaves. */
export function observe(
  terms: AutocallTerms,
  { trigger }: Observation,
  spot: number,
): { paid: number; called: boolean; missed: number } {
  const { payout, coupon, couponBarrier, memory, missed } = terms;
  const coupons = spot < couponBarrier ? 0 : 1 + (memory ? missed : 0);
  const called = spot >= trigger;
  return {
    paid: payout * (coupons * coupon + (called ? 1 : 0)),
    called,
    missed: memory && coupons === 0 ? missed + 1 : 0,
  };
}

/** At expiry, on its last observation. */
export function dueFromAutocall(terms: AutocallTerms, spot: number): Linear {
  const { observations, payout, strike, barrier, couponBarrier, bet } = terms;
  const { paid, called } = observe(terms, observations[observations.length - 1], spot);
  const knockedIn = !barrier || (barrier.monitoring?.length !== 0 && isHit(barrier, spot));
  const loss = !called && knockedIn && spot < strike;
  if (bet) return { cash: { called, coupon: spot >= couponBarrier, loss }[bet] ? payout : 0, shares: 0 };
  return loss ? { cash: paid, shares: payout / strike } : { cash: paid + (called ? 0 : payout), shares: 0 };
}
