/** Quote lists to price on: the SX5E surface, and a made-up skew with its own forwards and spot. */
import { modelVol } from "./chain-model";
import { publishedQuotes } from "./published";

export const SX5E_SPOT = 2772.7;

export const SX5E = [
  ["expiry", "strike", "vol", "forward", "spot"],
  ...publishedQuotes("sx5e-2010").map((quote) => [...quote, SX5E_SPOT, SX5E_SPOT]),
];

export const SKEW = { spot: 100, rate: 0.04, yield: 0.015, expiries: [0.1, 0.25, 0.5, 1, 2] };

/** `change` gives what is added to the vol of each quote. */
export function skewQuotes(
  change: (expiry: number, strike: number) => number = () => 0,
): (string | number)[][] {
  const rows = SKEW.expiries.flatMap((expiry) => {
    const forward = SKEW.spot * Math.exp((SKEW.rate - SKEW.yield) * expiry);
    return [55, 65, 75, 80, 85, 90, 95, 100, 105, 110, 115, 120, 130, 145]
      .filter((strike) => Math.abs(Math.log(strike / forward)) < 0.7 * Math.sqrt(expiry))
      .map((strike) => {
        const vol = modelVol(Math.log(strike / forward), expiry) + change(expiry, strike);
        return [expiry, strike, vol, forward, SKEW.spot];
      });
  });
  return [["expiry", "strike", "vol", "forward", "spot"], ...rows];
}
