/** Lays out the grids for a forward roll. For one strike they are those of the backward price. */
import type { TimeGrid } from "../../grid/even-steps";
import { dividendsUpTo } from "../../market/market";
import type { NamedMethod } from "../../requests/method";
import type { ForwardGridRequest } from "../../requests/requests";
import { dynamicsOf } from "../planning/plan";
import type { Dynamics } from "../planning/pricing-equation";
import { regionOf, type Region } from "../planning/region";
import { settingsOf, type Settings } from "../planning/settings";
import { planTimes, stableSteps, stepCount } from "../planning/time-plan";

export interface ForwardPlan {
  readonly settings: Settings;
  readonly spot: number;
  readonly region: Region;
  /** For Dupire's equation, the rate and the yield are exchanged. */
  readonly dynamics: Dynamics;
  readonly time: TimeGrid;
}

export type Side = "call" | "put";

/** What a roll knows at one expiry. */
export interface Slice {
  /** Today's price of a European struck inside the grid. */
  price(side: Side, strike: number): number;
  /** The discounted probability of each node. */
  statePrices(): Float64Array;
}

/** Is shown each wanted level in ascending order. The slice is valid only during the call. */
export type SliceReader = (level: number, slice: Slice) => void;

export function planForward(request: ForwardGridRequest<NamedMethod>, horizon: number): ForwardPlan {
  const { market, method } = request;
  const { spot } = market;
  const settings = settingsOf(method);
  const strikes = (request.strikes ?? []).filter((strike) => strike > 0);
  const centre = strikes.length === 1 ? strikes[0] : spot;
  const isDupire = settings.forward === "dupire";
  const region = regionOf(
    {
      market,
      expiry: horizon,
      anchors: [spot, ...strikes],
      barrier: null,
      centre,
      strike: centre,
      driftSign: isDupire ? -1 : 1,
    },
    settings,
    { spot },
  );
  const backward = dynamicsOf(market);
  const dynamics = isDupire ? { ...backward, rate: market.yield, yield: market.rate } : backward;
  const timesteps = stepCount(settings, stableSteps(settings, [region], dynamics, horizon));
  const dividends = dividendsUpTo(market.dividends, horizon);
  const events = { expiry: horizon, dividends, monitoring: [], exerciseDates: [] };
  const time = planTimes(settings, timesteps, dynamics, events, request.expiries ?? []);
  return { settings, spot, region, dynamics, time };
}
