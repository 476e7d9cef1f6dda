/** Turns one tenor's quotes by delta into vols by strike. */
import { blackPrice, blackVega } from "../../analytic/black";
import { InputError, NoAnswerError, show } from "../../failure";
import { neutralStrike, strikeAt, type Delta, type DeltaScale } from "./delta";

export const BUTTERFLIES = ["broker", "smile"] as const;
export const ATM_KINDS = ["neutral", "forward"] as const;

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
  readonly atmKind: (typeof ATM_KINDS)[number];
  readonly isBroker: boolean;
}

export interface SmilePoint extends Quoted {
  /** null at the money. */
  readonly delta: Delta | null;
  readonly strike: number;
}

const MOST_ROUNDS = 200;
/** In vol. */
const STRANGLE_PRECISION = 1e-12;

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

/**
 * The smile between and just beyond its points, by the deviations x from the ATM strike. Through three points
 * σ² is a parabola in x, and through more σ is a polynomial in asinh x, which keeps the wings from curling.
 * Of the forms tried on major and emerging pairs, these are the nearest to the smile of a fitted local vol.
 */
function volThrough(points: readonly SmilePoint[], strike: number, atm: SmilePoint, expiry: number): number {
  const isParabola = points.length === 3;
  const placeOf = (level: number): number => {
    const x = Math.log(level / atm.strike) / (atm.mid * Math.sqrt(expiry));
    return isParabola ? x : Math.asinh(x);
  };
  const [at, places] = [placeOf(strike), points.map((point) => placeOf(point.strike))];
  let sum = 0;
  points.forEach(({ mid }, i) => {
    const weight = places.reduce(
      (product, other, j) => (j === i ? product : (product * (at - other)) / (places[i] - other)),
      1,
    );
    sum += weight * (isParabola ? mid * mid : mid);
  });
  return isParabola ? Math.sqrt(sum) : sum;
}

/**
 * A broker's butterfly prices a strangle whose strikes and premium both come from one vol, ATM plus the butterfly.
 * This finds the smile butterflies with which the smile gives each of those strangles the same premium.
 */
function smileButterflies(
  tenor: TenorQuotes,
  atm: SmilePoint,
  smileOf: (lifts: readonly number[]) => SmilePoint[],
): number[] {
  const { forward, expiry } = tenor.scale;
  const root = Math.sqrt(expiry);
  const strangles = tenor.structures.map(({ size, butterfly }) =>
    (["put", "call"] as const).map((side) => ({
      side,
      ...pointAt(tenor, { side, size }, { mid: atm.mid + butterfly.mid, spread: null }),
    })),
  );
  let lifts = tenor.structures.map(({ butterfly }) => butterfly.mid);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const smile = smileOf(lifts);
    const steps = strangles.map((legs) => {
      let [lack, vega] = [0, 0];
      for (const { side, strike, mid } of legs) {
        const vol = volThrough(smile, strike, atm, expiry);
        lack += blackPrice(side, forward, strike, mid * root) - blackPrice(side, forward, strike, vol * root);
        vega += blackVega(forward, strike, vol * root) * root;
      }
      return lack / vega;
    });
    if (steps.every((step) => Math.abs(step) < STRANGLE_PRECISION)) return lifts;
    lifts = lifts.map((lift, i) => lift + steps[i]);
    if (!tenor.structures.every(({ reversal }, i) => atm.mid + lifts[i] > Math.abs(reversal.mid) / 2)) break;
  }
  throw new NoAnswerError(
    `No smile reprices the broker's strangles at ${tenor.label} with those risk reversals. Check the quotes, and whether butterfly should be smile.`,
  );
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
  const points = tenor.outrights.map((outright) => pointAt(tenor, outright, outright));
  if (tenor.atm !== null) {
    const strike = tenor.atmKind === "forward" ? scale.forward : neutralStrike(scale, tenor.atm.mid);
    const atm = { ...tenor.atm, delta: null, strike };
    const wings = (lifts: readonly number[]): SmilePoint[] =>
      structures.flatMap((structure, i) => wingsOf(tenor, atm, structure, lifts[i]));
    const lifts = tenor.isBroker
      ? smileButterflies(tenor, atm, (trial) => [atm, ...wings(trial)])
      : structures.map(({ butterfly }) => butterfly.mid);
    points.push(atm, ...wings(lifts));
  }
  points.sort((a, b) => a.strike - b.strike);
  checkOrder(tenor, points);
  return points;
}
