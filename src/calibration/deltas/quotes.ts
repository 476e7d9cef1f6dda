/** Turns one tenor's quotes by delta into vols by strike. */
import { InputError, NoAnswerError, show } from "../../failure";
import type { Carry } from "../../market/market";
import { smileButterflies } from "./broker";
import type { ATM_KINDS, DeltaScale } from "./conventions";
import { neutralStrike, strikeAt, type Delta } from "./delta";

/** A vol, or a difference of vols. */
export interface Quoted {
  readonly mid: number;
  /** Ask less bid; null where the table has none. */
  readonly spread: number | null;
}

/** A risk reversal, the call's vol less the put's, and a butterfly at the same delta. */
export interface Structure {
  readonly size: number;
  readonly reversal: Quoted;
  readonly butterfly: Quoted;
}

export interface TenorQuotes {
  /** As the table writes it, for messages. */
  readonly label: string;
  readonly scale: DeltaScale;
  /** There is one wherever there are structures. */
  readonly atm: Quoted | null;
  readonly structures: readonly Structure[];
  readonly outrights: readonly (Delta & Quoted)[];
}

export interface TenorRequest extends TenorQuotes {
  readonly carry: Carry;
  readonly atmKind: (typeof ATM_KINDS)[number];
  readonly isBroker: boolean;
}

export interface SmilePoint extends Quoted {
  /** null at the money. */
  readonly delta: Delta | null;
  readonly strike: number;
}

function nameOf({ side, size }: Delta): string {
  return `${show(100 * size)}-delta ${side}`;
}

function pointAt({ label, scale }: TenorQuotes, delta: Delta, { mid, spread }: Quoted): SmilePoint {
  if (!(mid > 0)) {
    throw new InputError(
      `table gives the ${nameOf(delta)} at ${label} a vol of ${show(100 * mid)}%. ` +
        `Check that its risk reversal and butterfly are in the unit of the ATM vol.`,
    );
  }
  return { delta, strike: strikeAt(scale, delta, mid), mid, spread };
}

/** A ladder's 75 is taken as a call's delta, which an adjusted call may not reach, where a put's 25 was meant. */
function outrightAt(tenor: TenorQuotes, outright: Delta & Quoted): SmilePoint {
  try {
    return pointAt(tenor, outright, outright);
  } catch (error) {
    if (!(error instanceof NoAnswerError) || outright.size <= 0.5) throw error;
    const other = `${show(100 * (1 - outright.size))}D ${outright.side === "call" ? "Put" : "Call"}`;
    throw new NoAnswerError(`${error.message} If table means the other wing, head it "${other}".`);
  }
}

/** A wing's spread is what it costs to build from the straddle, the butterfly and half of the risk reversal. */
function wingsOf(tenor: TenorQuotes, atm: Quoted, structure: Structure, lift: number): SmilePoint[] {
  const { size, reversal, butterfly } = structure;
  const spread =
    atm.spread === null ? null : atm.spread + (butterfly.spread ?? 0) + (reversal.spread ?? 0) / 2;
  return [
    pointAt(tenor, { side: "put", size }, { mid: atm.mid + lift - reversal.mid / 2, spread }),
    pointAt(tenor, { side: "call", size }, { mid: atm.mid + lift + reversal.mid / 2, spread }),
  ];
}

function brokerLifts(tenor: TenorRequest, atm: SmilePoint): number[] {
  const { label, carry, scale, structures } = tenor;
  const legs = structures.map(({ size, butterfly }) =>
    (["put", "call"] as const).map((side) => ({
      side,
      ...pointAt(tenor, { side, size }, { mid: atm.mid + butterfly.mid, spread: null }),
    })),
  );
  const smileOf = (lifts: readonly number[]): SmilePoint[] | null =>
    structures.every(({ reversal }, i) => atm.mid + lifts[i] > Math.abs(reversal.mid) / 2)
      ? [atm, ...structures.flatMap((structure, i) => wingsOf(tenor, atm, structure, lifts[i]))]
      : null;
  // A steep skew lifts the smile's butterfly over the broker's.
  const start = structures.map(({ reversal, butterfly }) =>
    Math.max(butterfly.mid, Math.abs(reversal.mid) - atm.mid),
  );
  return smileButterflies({ label, carry, scale, atm, legs, start, smileOf });
}

/** Wings that fold over one another come from quotes that no smile has. */
function checkOrder({ label }: TenorQuotes, points: readonly SmilePoint[]): void {
  for (const side of ["put", "call"] as const) {
    const wing = points.filter(({ delta }) => delta?.side === side);
    const fold = wing.findIndex(
      ({ delta }, i) => i > 0 && (delta?.size ?? 0) > (wing[i - 1].delta?.size ?? 0) !== (side === "put"),
    );
    if (fold < 0) continue;
    const [lower, upper] = [wing[fold - 1], wing[fold]].map(
      ({ delta, strike }) => `${nameOf(delta as Delta)} the strike ${show(strike)}`,
    );
    throw new InputError(
      `table gives the ${lower} and the ${upper} at ${label}, which are in the wrong order. Check those quotes.`,
    );
  }
}

/** The tenor's points, by strike. */
export function smilePoints(tenor: TenorRequest): SmilePoint[] {
  const { scale, structures } = tenor;
  const points = tenor.outrights.map((outright) => outrightAt(tenor, outright));
  if (tenor.atm !== null) {
    const strike = tenor.atmKind === "forward" ? scale.forward : neutralStrike(scale, tenor.atm.mid);
    const atm = { ...tenor.atm, delta: null, strike };
    const lifts = tenor.isBroker ? brokerLifts(tenor, atm) : structures.map(({ butterfly }) => butterfly.mid);
    points.push(atm, ...structures.flatMap((structure, i) => wingsOf(tenor, atm, structure, lifts[i])));
  }
  points.sort((a, b) => a.strike - b.strike);
  checkOrder(tenor, points);
  return points;
}
