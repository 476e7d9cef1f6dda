/**
 * The coarsest grid of a layered contract. A plain option's plan in the same market says how far the grid reaches,
 * and what the market asks of the nodes and the steps. The contract's marks and dates are added to that.
 */
import { NOTHING, type Contract } from "../../contracts/contract";
import type { Layered, Mark, Scope } from "../../contracts/layers/layered";
import { NoAnswerError } from "../../failure";
import { stretched, StretchedGrid, type Centre, type Stretching } from "../../grid/stretched";
import { legsOf, stopsOf, type Leg } from "../../grid/timeline";
import { SIMD_WIDTH } from "../../kernel/simd";
import { accruedCarry, forward, type Market } from "../../market/market";
import { inverseQuadratic } from "../../math/roots";
import { spotScale, type Frame } from "../marching/frame";
import { withoutCovered } from "../planning/centres";
import { planFor, type Plan, type PlanOptions } from "../planning/plan";

/** From this carry to expiry, in standard deviations, the grid moves with the forward unless a wall holds it. */
const FAST_DRIFT = 3;
/** The width of the dense zone at a mark, in standard deviations over the mark's age. */
const WIDTH = 1.3;
/** The coarsest cell in the stretched coordinate, without walls and with them; and in a band, in standard deviations over the band's age. */
const CELL = 0.3;
const WALL_CELL = 0.22;
const BAND_CELL = 0.5;
const LEAST_CELLS = 24;
const MOST_CELLS = 1024;
const STEPS = 8;
/** A mark younger than this share of the contract's life gets no more nodes for it. */
const YOUNGEST = 1e-6;
/** In cells: an end would rather move out than in. */
const OUTWARD = 0.25;
/** A layered contract may take this many times the work of a plain one. */
const ALLOWANCE = 2;

function outlineOf(expiry: number, { spot }: Market): Contract {
  const payoff = { strike: spot, below: { cash: spot, shares: -1 }, above: NOTHING };
  return { expiry, payoff, american: false, exerciseDates: [], barrier: null };
}

function outlinePlan(layered: Layered, market: Market, options: PlanOptions): Plan {
  const { time: expiry } = layered.dates[layered.dates.length - 1];
  const planWith = (changes: Partial<PlanOptions>): Plan =>
    planFor(outlineOf(expiry, market), market, { ...options, tolerance: undefined, ...changes });
  const fixed = planWith({ frame: "fixed" });
  const drift = Math.abs(accruedCarry(market, expiry)) / fixed.deviation;
  const mayMove = options.frame !== "fixed" && !layered.marks.some(({ kind }) => kind === "wall");
  const moves = mayMove && drift > FAST_DRIFT === (options.frame === "best");
  const further = layered.unbounded && fixed.deviation > 1 ? fixed.deviation : 0;
  const plan =
    moves || further > 0
      ? planWith({ frame: moves ? "best" : "fixed", deviations: options.deviations + further })
      : fixed;
  return { ...plan, hasAlternative: mayMove && drift > 1 };
}

/**
 * Moves the grid's ends by under a cell, so that the outermost walls, in ln S, are nodes of every grid. The cells
 * stay smooth, which a jump beside a wall needs.
 */
function withWallsOnNodes(
  stretching: Stretching,
  cells: number,
  walls: readonly number[],
): Pick<Plan, "grid" | "cells"> {
  if (walls.length === 0) return { grid: new StretchedGrid(stretching), cells };
  const xi = (y: number): number => stretched(stretching.centres, y);
  const [bottom, top] = [Math.log(stretching.low), Math.log(stretching.high)];
  const [lower, upper] = [Math.min(...walls), Math.max(...walls)];
  const usual = (xi(top) - xi(bottom)) / cells;
  const between = Math.ceil((xi(upper) - xi(lower)) / usual);
  const cell = between > 0 ? (xi(upper) - xi(lower)) / between : usual;
  const beyond = (wall: number, end: number): { count: number; level: number } => {
    const count = Math.max(Math.round(Math.abs(xi(end) - xi(wall)) / cell + OUTWARD), 1);
    const miss = (y: number): number => xi(y) - xi(wall) - Math.sign(end - wall) * count * cell;
    const [near, far] = [wall, end + Math.sign(end - wall) * (top - bottom)].map((x) => ({ x, y: miss(x) }));
    return { count, level: Math.exp(inverseQuadratic(miss, near, far, 1e-12 * (top - bottom))) };
  };
  const [below, above] = [beyond(lower, bottom), beyond(upper, top)];
  const grid = new StretchedGrid({ ...stretching, low: below.level, high: above.level });
  return { grid, cells: below.count + between + above.count };
}

function gridFor(marks: readonly Mark[], outline: Plan, frame: Frame): Pick<Plan, "grid" | "cells"> {
  const { low, high, centres: usual } = outline.grid.stretching;
  const deviationOver = (age: number): number =>
    outline.deviation * Math.sqrt(Math.max(age / frame.expiry, YOUNGEST));
  const placed = marks
    .map((mark) => ({ ...mark, level: mark.level / spotScale(frame, mark.time) }))
    .filter(({ level }) => level > low && level < high);
  // Between two walls there is no more room than their distance.
  const walls = placed.filter(({ kind }) => kind === "wall").map(({ level }) => Math.log(level));
  const corridor = walls.length > 1 ? (Math.max(...walls) - Math.min(...walls)) / 2 : Infinity;
  // Nor does a wall reach further than diffusion can go against the drift.
  const room = Math.min(
    corridor,
    (2 * outline.deviation ** 2) / Math.abs(accruedCarry(frame.carry, frame.expiry)),
  );
  const own = placed
    .filter(({ kind }) => kind !== "band")
    .map(({ level, age, kind }): Centre => {
      const width = WIDTH * deviationOver(age);
      return { at: Math.log(level), width: kind === "wall" ? Math.min(width, room) : width };
    });
  // The outline's own centre. Any lighter or narrower ones follow the market's features.
  const [main] = [...usual].sort((a, b) => (b.weight ?? 1) - (a.weight ?? 1) || b.width - a.width);
  const bands = placed.filter(({ kind }) => kind === "band");
  // A band needs small cells over a whole deviation, which is more weight for the widest centre.
  const weight = Math.max(
    1,
    ...bands.map(({ age }) => (CELL * main.width) / (BAND_CELL * deviationOver(age))),
  );
  const centres = [
    ...withoutCovered(weight > 1 ? own : [main, ...own]),
    ...(weight > 1 ? [{ ...main, weight }] : []),
    ...usual.filter((centre) => centre !== main),
  ].sort((a, b) => a.width - b.width);
  const span = stretched(centres, Math.log(high)) - stretched(centres, Math.log(low));
  const cells = Math.min(
    Math.max(Math.ceil(span / (walls.length > 0 ? WALL_CELL : CELL)), LEAST_CELLS, outline.cells),
    MOST_CELLS,
  );
  return withWallsOnNodes({ low, high, centres, pin: null }, cells, walls);
}

/** Each leg has the steps that its dates ask for, or those that the outline takes in that time. */
function legsFor({ dates }: Layered, outline: Plan, { dividends }: Market): Leg[] {
  const timesOf = (sharp: boolean): number[] =>
    dates.filter((date) => date.sharp === sharp).map(({ time }) => time);
  const stops = stopsOf({
    expiry: outline.contract.expiry,
    dividends,
    monitoring: timesOf(true),
    exerciseDates: [],
    breaks: [...timesOf(false), ...outline.legs.map(({ start }) => start.time)],
  });
  let within = 0;
  return legsOf(stops, STEPS, () => false).map((leg) => {
    const length = leg.start.time - leg.end;
    while (outline.legs[within].end > leg.end + length / 2) within++;
    const { start, end, steps } = outline.legs[within];
    return { ...leg, steps: Math.max(leg.steps, Math.ceil((steps * length) / (start.time - end) - 1e-6)) };
  });
}

export function planLayers(layered: Layered, market: Market, options: PlanOptions): Plan {
  const outline = outlinePlan(layered, market, options);
  const { expiry } = outline.contract;
  const frame = { moving: outline.moving, carry: market, expiry };
  const { grid, cells } = gridFor(layered.marks, outline, frame);
  if (!Number.isInteger(cells)) {
    throw new NoAnswerError(
      "The solver can lay out no grid for these inputs. Check the vol, the rate and the expiry.",
    );
  }
  const { low, high } = grid.stretching;
  // A bumped market keeps the layers of the one that was planned for, as it keeps the nodes.
  const scope: Omit<Scope, "fineness" | "nodes"> = {
    rough: outline.tabled || outline.jagged,
    spot: market.spot,
    deviation: (time) => outline.deviation * Math.sqrt(time / expiry),
    forward: (time) => forward(market, time),
    reach: (time) => [low * spotScale(frame, time), high * spotScale(frame, time)],
  };
  return {
    ...outline,
    grid,
    cells,
    variances: null,
    // Added diffusion would be an error of first order in every layer, which the estimate would understate.
    monotone: false,
    legs: legsFor(layered, outline, market),
    layers: {
      dates: layered.dates,
      stackAt: (fineness) =>
        layered.stack({ ...scope, fineness, nodes: () => grid.nodes(cells << fineness) }),
    },
  };
}

/** What a node and a step count for against the limit on work: 1 for a contract that has no layers. */
export function layersCost({ layers }: Plan, fineness: number): number {
  return layers ? Math.ceil(layers.stackAt(fineness).depth / SIMD_WIDTH) / ALLOWANCE : 1;
}
