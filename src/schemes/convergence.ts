/** The prices of a convergence study: one scheme on several grids. */
import { declareContract } from "../contracts/declare";
import { layeredName } from "../contracts/terms";
import { InputError } from "../failure";
import { autoPriceOnGrid, LEAST_AUTO_CELLS } from "../backward/fixed-grid";
import type { NamedMethod } from "../requests/method";
import type { PriceRequest } from "../requests/requests";
import { settle } from "../requests/settled";
import { checkCount, checkGridSize, GRID_LIMITS } from "../requests/grid-limits";
import { placeLayers } from "./planning/plan";
import { namedPrice } from "./price";
import type { Region } from "./planning/region";
import { settingsOf, type Settings } from "./planning/settings";
import { studyCounts, type Study } from "../requests/study";

/** The same nodes, continued or cut off to the nearest one at `stdevs`, so that nothing changes but the width. */
function widened(request: PriceRequest<NamedMethod>, stdevs: number): NamedMethod {
  const { method } = request;
  if (method.smin !== undefined && method.smax !== undefined) {
    throw new InputError(
      `vary is "width", but smin and smax fix both ends of the grid. Remove one of them, or both.`,
    );
  }
  const regionFor = (settings: Settings): Region =>
    placeLayers(declareContract(request.terms), request.market, settings, null)[0].region;
  const settings = settingsOf(method);
  const { domain, spacing } = regionFor(settings);
  const target = regionFor({ ...settings, stdevs, align: "none" }).domain;
  const origin = spacing.of(domain.lower.level);
  const gap = (spacing.of(domain.upper.level) - origin) / settings.spacesteps;
  const nodeNear = (level: number): number => Math.round((spacing.of(level) - origin) / gap);
  const levelOf = (node: number): number =>
    node === 0 ? domain.lower.level : spacing.spotAt(origin + node * gap);
  const lowest = nodeNear(target.lower.level);
  const [from, to] = [levelOf(lowest) < 0 ? lowest + 1 : lowest, nodeNear(target.upper.level)];
  const [smin, smax] = [
    target.lower.isBarrier ? undefined : levelOf(from),
    target.upper.isBarrier ? undefined : levelOf(to),
  ];
  return { ...method, grid: settings.grid, align: "none", stdevs, smin, smax, spacesteps: to - from };
}

export function studyPrice(study: Study): number {
  const { terms: given, market, method } = study.request;
  const counts = studyCounts(study);
  const layered = layeredName(given);
  if (layered) {
    throw new InputError(
      `type is ${layered}, which only the default solver prices, on grids of its own. Compare FDPRICE at several tolerances.`,
    );
  }
  if (method.scheme === "auto") {
    checkCount("spacesteps", counts.spacesteps, LEAST_AUTO_CELLS, GRID_LIMITS.spacesteps);
    checkCount("timesteps", counts.timesteps, 1, GRID_LIMITS.timesteps);
    checkGridSize(counts.spacesteps, counts.timesteps);
    return autoPriceOnGrid(study.request, {
      ...counts,
      stdevs: study.vary === "width" ? study.step : undefined,
    });
  }
  const terms = settle(given, market.spot);
  if ("settled" in terms) return terms.settled.price;
  if (study.vary === "width")
    return namedPrice({ terms, market, method: widened({ terms, market, method }, study.step) });
  // A count that is not varied is left as it was given, so that `explicit` can still choose its own.
  const timesteps = study.vary === "space" ? method.timesteps : counts.timesteps;
  return namedPrice({ terms, market, method: { ...method, spacesteps: counts.spacesteps, timesteps } });
}
