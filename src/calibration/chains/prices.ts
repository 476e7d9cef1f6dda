/** Of the columns that could hold a chain's prices, the first whose figures are alive and keep put–call parity. */
import { InputError, isFailure, show, unwrap, type Outcome } from "../../failure";
import { groupBy, median } from "../../math/statistics";
import { attempt } from "./attempt";
import { showPercent } from "./findings";
import { byExpiry, type Chain, type ListedOption, type Series } from "./listed";
import {
  callLessPut,
  FEW_PAIRS,
  nearTheMoney,
  parityForward,
  paritySlope,
  spreadOf,
  timeValue,
} from "./parity-line";
import { spotAmongStrikes } from "./spot";
import { inCommonUnits } from "./units";

/** A chain as one choice of columns gives it. */
export interface Offer {
  readonly chain: Chain;
  /** The options for which those columns have neither a bid nor an ask. */
  readonly unquoted: readonly Pick<ListedOption, "expiry" | "strike">[];
}

export interface Candidate<O extends Offer> {
  /** The columns, as a message shows them. */
  readonly name: string;
  /** It is called only if the candidates before it fall short. */
  read(): O;
}

export interface Choice<O extends Offer> {
  readonly offer: O;
  /** With strikes and prices in one unit. */
  readonly chain: Chain;
  /** What is wrong with the candidates before it, and what is not quite right with itself. */
  readonly passedOver: readonly string[];
  readonly flaw: string | null;
}

/** How far pairs lie off their line, as a share of the price at the money: the most for sound prices, and for any. */
const SOUND_SCATTER = 0.1;
const WORST_SCATTER = 0.6;
/** A later candidate replaces one that is merely noisy if it is this many times closer to parity. */
const MUCH_CLOSER = 4;
/** Spreads of half the price, on both the call and the put. */
const WIDEST_ROOM = 0.25;
const NEAREST_PAIRS = 9;
const NEAREST_STRIKES = 4;
/** In logarithms, how far a few pairs may put a forward from the stated spot, and how much further for each year. */
const WIDEST_BASIS = 0.03;
const FASTEST_CARRY = 0.25;
/** The same for a stand-in and a stated forward. */
const WIDEST_GAP = 0.015;

/** NaN where no expiry has enough pairs. */
function scatterOf(all: readonly Series[]): number {
  const paired = all.filter(({ pairs }) => pairs.length >= FEW_PAIRS);
  return median(
    paired.map(({ pairs }) => {
      const near = nearTheMoney(pairs).slice(0, NEAREST_PAIRS);
      const slope = paritySlope(near);
      const level = median(near.map((pair) => callLessPut(pair) + slope * pair.strike));
      const misses = near.map((pair) => Math.abs(callLessPut(pair) + slope * pair.strike - level));
      return median(misses) / Math.max(...near.map(timeValue));
    }),
  );
}

/** The scatter that the spreads at the money leave room for. It stands in where the pairs are too few to show their own. */
function roomForScatter(all: readonly Series[]): number {
  return median(
    all
      .filter(({ pairs }) => pairs.length > 0)
      .map(({ pairs }) => nearTheMoney(pairs).slice(0, NEAREST_PAIRS))
      .map((near) => median(near.map(spreadOf)) / 4 / Math.max(...near.map(timeValue))),
  );
}

/** Out of hours, a site wipes the quotes of what has traded, and leaves old ones on the rest: a hole at the money. */
function isHollow({ chain, unquoted }: Offer, all: readonly Series[], moneyAt: MoneyAt): boolean {
  if (unquoted.length < chain.options.length / 2) return false;
  const blanks = groupBy(unquoted, ({ expiry }) => expiry);
  const hollow = all.filter(({ expiry, options, pairs, statedForward }) => {
    const live = new Set(options.map(({ strike }) => strike));
    const strikes = [...new Set([...live, ...(blanks.get(expiry) ?? []).map(({ strike }) => strike)])];
    const spot = chain.spot ?? spotAmongStrikes(chain, strikes)?.level;
    const money = statedForward ?? moneyAt(expiry) ?? spot ?? parityForward(nearTheMoney(pairs), 1);
    if (!(money > 0)) return false;
    const nearest = strikes
      .sort((a, b) => Math.abs(a - money) - Math.abs(b - money))
      .slice(0, NEAREST_STRIKES);
    return nearest.filter((strike) => !live.has(strike)).length >= nearest.length / 2;
  });
  return hollow.reduce((count, { options }) => count + options.length, 0) > chain.options.length / 2;
}

type MoneyAt = (expiry: number) => number | undefined;

/** The strike at which calls and puts cost the same, by another candidate's prices. */
function moneyBy(other: () => Outcome<Offer> | undefined): MoneyAt {
  let all: Series[] | undefined;
  return (wanted) => {
    const offer = all ? undefined : other();
    all ??=
      offer && !isFailure(offer) && offer.chain.quotedAs === "price" ? byExpiry(offer.chain.options) : [];
    const pairs = all.find(({ expiry }) => expiry === wanted)?.pairs ?? [];
    return pairs.length < FEW_PAIRS
      ? undefined
      : median(
          nearTheMoney(pairs)
            .slice(0, 3)
            .map(({ strike }) => strike),
        );
  };
}

/**
 * Refuses prices whose nearest forward contradicts what the file states. Many pairs in its first choice of columns may
 * overrule a stated figure, but a few may not, and nor may a stand-in, such as yesterday's settlements.
 */
function checkLevel(
  { unquoted }: Offer,
  chain: Chain,
  all: readonly Series[],
  name: string,
  isStandIn: boolean,
): void {
  const paired = all.filter(({ pairs }) => pairs.length > 0);
  const areMany = paired.some(({ pairs }) => pairs.length >= FEW_PAIRS);
  if (paired.length === 0 || (areMany && !isStandIn)) return;
  const forwardOf = ({ pairs }: Series): number => parityForward(nearTheMoney(pairs).slice(0, FEW_PAIRS), 1);
  const refuse = (series: Series, stated: string, mend: string): never => {
    throw new InputError(
      `chain's ${name} look stale: they put a forward at ${show(forwardOf(series))}, but the file states ${stated}. Download it while the market is open${mend}.`,
    );
  };
  const stating = paired.filter(({ statedForward }) => statedForward !== null);
  const apart = stating.filter(
    (series) => Math.abs(forwardOf(series) / Number(series.statedForward) - 1) > WIDEST_GAP,
  );
  if (isStandIn && apart.length > stating.length / 2)
    refuse(apart[0], show(Number(apart[0].statedForward)), "");
  if (chain.spot !== null || stating.length > 0) return;
  const strikes = [...chain.options, ...unquoted].map(({ strike }) => strike);
  const spot = spotAmongStrikes(chain, strikes)?.level;
  if (
    spot &&
    Math.abs(Math.log(forwardOf(paired[0]) / spot)) > WIDEST_BASIS + FASTEST_CARRY * paired[0].expiry
  )
    refuse(paired[0], `a spot of ${show(spot)}`, ", or give the spot if the file's is wrong");
}

interface Examined<O> {
  readonly offer: O;
  readonly chain: Chain;
  readonly scatter: number;
  readonly flaw: string | null;
}

function examine<O extends Offer>(offer: O, name: string, moneyAt: MoneyAt, isStandIn: boolean): Examined<O> {
  if (offer.chain.options.length === 0) {
    throw new InputError(
      `chain has no live quote in its ${name}: each is missing, or has its bid above its ask. Download it while the market is open.`,
    );
  }
  const isPrice = offer.chain.quotedAs === "price";
  if (isPrice && isHollow(offer, byExpiry(offer.chain.options), moneyAt)) {
    throw new InputError(
      `chain's ${name} are stale: the strikes at the money have no quotes, as when the market is closed. Download it while it is open.`,
    );
  }
  const chain = inCommonUnits(offer.chain, name);
  const all = isPrice ? byExpiry(chain.options) : [];
  checkLevel(offer, chain, all, name, isStandIn);
  const scatter = scatterOf(all);
  const flaw = `chain's ${name} miss put–call parity by ${showPercent(scatter)} of the price at the money.`;
  if (scatter > WORST_SCATTER)
    throw new InputError(`${flaw} Check that they are prices, and that each row has the right expiry.`);
  if (scatter > SOUND_SCATTER) return { offer, chain, scatter, flaw };
  const room = roomForScatter(all);
  if (!(room > WIDEST_ROOM)) return { offer, chain, scatter, flaw: null };
  const wide = `chain's ${name} are ${showPercent(2 * room)} of the price apart at the money.`;
  return { offer, chain, scatter: Number.isNaN(scatter) ? room : scatter, flaw: wide };
}

/**
 * A mistyped cell of the first candidate is refused, and not passed over. Vols never replace prices, since nothing
 * would check them. If no candidate will do, the refusal is the first one's.
 */
export function choosePrices<O extends Offer>(candidates: readonly Candidate<O>[]): Choice<O> {
  const offers: Outcome<O>[] = [candidates[0].read()];
  const offerAt = (i: number): Outcome<O> => (offers[i] ??= attempt(() => candidates[i].read()));
  const results: Outcome<Examined<O>>[] = [];
  let best: Examined<O> | undefined;
  for (let i = 0; i < candidates.length && (!best || best.flaw !== null); i++) {
    const moneyAt = moneyBy(() => (i + 1 < candidates.length ? offerAt(i + 1) : undefined));
    const result = attempt(() => examine(unwrap(offerAt(i)), candidates[i].name, moneyAt, i > 0));
    results.push(result);
    if (!isFailure(result) && (!best || result.scatter * MUCH_CLOSER < best.scatter)) best = result;
  }
  const { offer, chain, flaw } = best ?? unwrap(results[0]);
  const before = results.slice(0, best && results.indexOf(best));
  return {
    offer,
    chain,
    flaw,
    passedOver: before.flatMap((each) => (isFailure(each) ? each.message : (each.flaw ?? []))),
  };
}
