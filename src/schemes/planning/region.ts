/** The grid in space on which one contract is solved. */
import { LOG_SPOT, meshOf, sinhCoordinate, SPOT, type Coordinate, type Mesh } from "../../grid/coordinate";
import { alignedDomain, evenNodes, type Domain } from "../../grid/even-nodes";
import { curveBreaks, forwardRate } from "../../market/curve";
import { checkInside, domainOf, type Coverage } from "./domain";
import type { Settings } from "./settings";

/** The default μ of a sinh grid, times the strike. */
const STRETCH = 75;

export interface Region {
  readonly domain: Domain;
  /** The coordinate in which the nodes are evenly spaced. */
  readonly spacing: Coordinate;
  readonly mesh: Mesh;
  /** Whether the lower and the upper end take given values, and do not follow an equation of their own. */
  readonly pinned: readonly [boolean, boolean];
}

export interface RegionRequest extends Coverage {
  /** The level that a sinh grid crowds around. */
  readonly centre: number;
  /** The level to align, if the payoff has one. */
  readonly strike: number | null;
  /** −1 for Dupire's equation, in which the strike drifts against the carry. */
  readonly driftSign: 1 | -1;
}

function spacingOf({ grid, method }: Settings, centre: number): Coordinate {
  if (grid === "sinh") return sinhCoordinate(centre, method.stretch ?? STRETCH / centre);
  return grid === "uniform" ? SPOT : LOG_SPOT;
}

/**
 * A linear boundary differences the drift inwards. Where the drift leads out of the grid that is against the
 * wind, and gives a negative weight, so there a monotone scheme takes the far-field value, which is linear too.
 */
function pinnedEnds(
  request: RegionRequest,
  settings: Settings,
  { lower, upper }: Domain,
): [boolean, boolean] {
  if (settings.boundary === "dirichlet") return [true, true];
  if (settings.operator.readPoints > 2) return [lower.isBarrier, upper.isBarrier];
  const { market, expiry, driftSign } = request;
  const drifts = [...curveBreaks(market.rate), ...curveBreaks(market.yield), expiry]
    .map((time) => Math.min(time, expiry))
    .map((time) => driftSign * (forwardRate(market.rate, time) - forwardRate(market.yield, time)));
  return [
    lower.isBarrier || settings.grid === "log" || drifts.some((drift) => drift <= 0),
    upper.isBarrier || drifts.some((drift) => drift >= 0),
  ];
}

/** `required` are the levels, by name, without which the grid is of no use. */
export function regionOf(
  request: RegionRequest,
  settings: Settings,
  required: Readonly<Record<string, number | null>>,
): Region {
  const { market, barrier, strike, centre } = request;
  const { spacesteps, align, grid, row } = settings;
  const spacing = spacingOf(settings, centre);
  let domain = domainOf(request, settings);
  if (align !== "none" && strike !== null) domain = alignedDomain(domain, spacing, spacesteps, strike, align);
  for (const [name, level] of Object.entries(required)) if (level !== null) checkInside(domain, name, level);

  const landmarks = [market.spot, centre, ...(barrier ? [barrier.lower, barrier.upper] : [])];
  const spots = evenNodes(domain, spacing, spacesteps, landmarks);
  const transformed = grid === "log" || (grid === "sinh" && row.transformsSinh);
  const mesh = meshOf(spots, transformed ? spacing : SPOT);
  return { domain, spacing, mesh, pinned: pinnedEnds(request, settings, domain) };
}
