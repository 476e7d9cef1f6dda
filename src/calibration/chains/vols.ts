/** The bid, middle and ask of each kept option, as volatilities. */
import { americanVols, europeanVol, mayExerciseEarly, type ExerciseMarket } from "./early-exercise";
import { midOf, type Chain, type ChainQuote, type ListedOption } from "./listed";

export interface KeptOption {
  readonly option: ListedOption;
  readonly market: ExerciseMarket;
}

type Vols = [bid: number, middle: number, ask: number];

/** A higher vol is a tick on a worthless option, and would read as a percent in a quote table. */
const LARGEST_VOL = 5;
/** The error in vol that is allowed where a bid or an ask borrows the middle's correction for early exercise. */
const BORROWED_ERROR = 2e-5;

function pricesOf(option: ListedOption): Vols {
  return [option.bid, midOf(option), option.ask];
}

function isSound([bid, , ask]: Vols): boolean {
  return bid > 0 && ask < LARGEST_VOL;
}

/** Early exercise lowers each vol a little. The solver finds by how much at the middle, and at the sides if that differs. */
function allowForExercise(kept: readonly KeptOption[], vols: Vols[]): void {
  const indices = kept.flatMap(({ option, market }, i) =>
    isSound(vols[i]) && mayExerciseEarly(option, market, vols[i][2]) ? [i] : [],
  );
  const solve = (which: readonly number[], place: number): number[] =>
    americanVols(which.map((i) => ({ ...kept[i], price: pricesOf(kept[i].option)[place] })));
  const wide: number[] = [];
  solve(indices, 1).forEach((solved, j) => {
    const [bid, middle, ask] = vols[indices[j]];
    const correction = Math.max(middle - solved, 0);
    vols[indices[j]] = [bid - correction, middle - correction, ask - correction];
    if ((correction * (ask - bid)) / middle > BORROWED_ERROR) wide.push(indices[j]);
  });
  const [bids, asks] = [solve(wide, 0), solve(wide, 2)];
  wide.forEach((i, j) => {
    const middle = vols[i][1];
    vols[i] = [Math.min(bids[j], middle), middle, Math.max(asks[j], middle)];
  });
}

/** Options whose prices no volatility gives are left out. */
export function toQuotes(kept: readonly KeptOption[], { quotedAs, style }: Chain): ChainQuote[] {
  const vols = kept.map(({ option, market }) =>
    quotedAs === "vol"
      ? pricesOf(option)
      : (pricesOf(option).map((price) => europeanVol(option, market, price)) as Vols),
  );
  if (quotedAs === "price" && style === "american") allowForExercise(kept, vols);
  return kept.flatMap(({ option, market: { expiry, forward, rate } }, i) => {
    const [bidVol, vol, askVol] = vols[i];
    const spread = option.bid < option.ask ? { bidVol, askVol } : {};
    return isSound(vols[i]) ? [{ expiry, strike: option.strike, vol, ...spread, forward, rate }] : [];
  });
}
