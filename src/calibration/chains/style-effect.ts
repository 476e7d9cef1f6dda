/** Whether the exercise style changes the answer, and which style the file's own vols bear out. */
import { leastBy } from "../../math/statistics";
import { exerciseMarkets } from "./early-exercise";
import { showPercent } from "./findings";
import { chainMarket } from "./forwards";
import type { Chain, ChainQuote, ExerciseStyle, Series } from "./listed";
import { LOOSE_RATE } from "./rates";
import { toQuotes } from "./vols";

/** The style changes the answer if it moves a vol at the money by more than this, and out of its spread. */
const MATERIAL_VOL = 0.0025;
const SAME_VOL = 0.001;
/** It does so too if it moves the forward by this share, or the discount factor, with the rate moved by more than a loose one's error. */
const MATERIAL_SHARE = 0.0025;

export const movesRate = (shift: number, expiry: number): boolean =>
  Math.abs(shift) > Math.max(LOOSE_RATE, MATERIAL_SHARE / expiry);

interface Effect {
  /** How far the style moves the vol, and how far it may without harm. */
  readonly shift: number;
  readonly allowed: number;
  /** The style that gives the file's own vol, if just one does. */
  readonly matched: ExerciseStyle | null;
}

interface Effects extends Pick<Effect, "matched"> {
  readonly isMaterial: boolean;
  /** As a doubt words them. */
  readonly summary: string;
}

/** What the style does to the last expiry's forward and rate, and to its vol at the money on the side where it does the most. */
export function effectOfStyle(chain: Chain, ends: readonly Series[]): Effects {
  const [european, american] = (["european", "american"] as const).map((style) => {
    const { spot, markets } = chainMarket({ ...chain, style }, ends);
    const priced = markets.filter((market) => market !== null);
    return { style, market: exerciseMarkets(priced, spot.level, chain)[priced.length - 1] };
  });
  const { expiry, forward } = european.market;
  const options = (["call", "put"] as const).flatMap((wanted) => {
    const listed = ends.flatMap((series) => (series.expiry === expiry ? series.options : []));
    const outside = listed.filter(
      ({ side, strike }) => side === wanted && strike >= forward === (side === "call"),
    );
    return outside.length > 0 ? [leastBy(outside, ({ strike }) => Math.abs(strike - forward))] : [];
  });
  const effects = options.flatMap((option): Effect[] => {
    const [before, after] = [european, american].map(({ style, market }) =>
      toQuotes([{ option, market }], { ...chain, style }).at(0),
    );
    if (!before || !after || before.expiry !== after.expiry) return [];
    const allowed = Math.max(MATERIAL_VOL, (before.askVol ?? 0) - before.vol);
    const shift = Math.abs(after.vol - before.vol);
    const matches = ({ vol }: ChainQuote): boolean =>
      Math.abs(vol - (option.statedVol ?? NaN)) < Math.min(shift / 4, SAME_VOL);
    return [{ shift, allowed, matched: matches(before) ? "european" : matches(after) ? "american" : null }];
  });
  const { shift, allowed, matched } = leastBy(
    [{ shift: 0, allowed: Infinity, matched: null }, ...effects],
    ({ shift, allowed }) => allowed - shift,
  );
  const forwardShift = Math.abs(american.market.forward / forward - 1);
  const rateShift = Math.abs(american.market.rate - european.market.rate);
  const movesMarket = forwardShift > MATERIAL_SHARE || movesRate(rateShift, expiry);
  return {
    matched,
    isMaterial: shift > allowed || movesMarket,
    summary: `"style=american" would move the vols at the money by about ${showPercent(shift)}, the forward by ${showPercent(forwardShift)} and the rate by ${showPercent(rateShift)}.`,
  };
}
