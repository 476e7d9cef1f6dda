/** At-the-money vols by expiry, as a local volatility that is flat in the spot and between the expiries. */
import { InputError, show } from "../failure";
import type { TableVol } from "../market/volatility";
import type { Quote } from "./quotes";

/** Stands for no forward variance at all, since a table's vols are positive. */
const LEAST_VOL = 1e-6;
const ROUNDING = 1e-12;

/** `quotes` ascend in expiry. Those that have expired are left out. */
export function termStructureTable(quotes: readonly Quote[]): TableVol {
  const live = quotes.filter(({ expiry }) => expiry > 0);
  const columns = live.map(({ expiry, strike, vol }, i) => {
    const before = live[i - 1] ?? { expiry: 0, vol: 0 };
    const [earlier, total] = [before.vol ** 2 * before.expiry, vol ** 2 * expiry];
    if (total < earlier * (1 - ROUNDING)) {
      throw new InputError(
        `vol has falling total variance, which is a calendar arbitrage: ${show(100 * before.vol)}% at expiry ${show(before.expiry)} ` +
          `needs at least ${show(100 * Math.sqrt(earlier / expiry), 4)}% at expiry ${show(expiry)}, and has ${show(100 * vol)}%.`,
      );
    }
    const forwardVariance = Math.max(total - earlier, 0) / (expiry - before.expiry);
    return { levels: [strike], vols: [Math.max(Math.sqrt(forwardVariance), LEAST_VOL)] };
  });
  return { kind: "table", times: live.map(({ expiry }) => expiry), columns };
}

/** The constant vol that gathers as much variance by `expiry` as such a table does. */
export function averageVol({ times, columns }: TableVol, expiry: number): number {
  const variance = columns.reduce((sum, { vols: [vol] }, i) => {
    const end = i === times.length - 1 ? expiry : Math.min(times[i], expiry);
    return sum + vol * vol * Math.max(end - (times[i - 1] ?? 0), 0);
  }, 0);
  return Math.sqrt(variance / expiry);
}
