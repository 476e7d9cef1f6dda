/** One row of a convergence study. */
import { SCHEME_DEFAULTS } from "./scheme-options";
import type { PriceRequest } from "./requests";

export const VARIED = ["space", "time", "both", "width"] as const;

export interface Study {
  readonly request: PriceRequest;
  readonly vary: (typeof VARIED)[number];
  /** A count of steps, or for "width" a number of standard deviations. */
  readonly step: number;
}

/** The default solver takes no step counts, so the one that is held is made fine enough not to hide the other's error. */
const AUTO_HELD = { spacesteps: 2000, timesteps: 2000 };
const AUTO_FOR_WIDTH = { spacesteps: 1000, timesteps: 500 };

/** The size of the row's grid. A width keeps the spacing of the nodes, so their number grows with it. */
export function studyCounts({ request: { method }, vary, step }: Study): {
  spacesteps: number;
  timesteps: number;
} {
  const given = method.scheme === "auto" ? (vary === "width" ? AUTO_FOR_WIDTH : AUTO_HELD) : method;
  const { spacesteps = SCHEME_DEFAULTS.spacesteps, timesteps = SCHEME_DEFAULTS.timesteps } = given;
  if (vary !== "width") {
    return {
      spacesteps: vary === "time" ? spacesteps : step,
      timesteps: vary === "space" ? timesteps : step,
    };
  }
  const stdevs = (method.scheme === "auto" ? undefined : method.stdevs) ?? SCHEME_DEFAULTS.stdevs;
  return { spacesteps: Math.ceil((spacesteps * step) / stdevs), timesteps };
}
