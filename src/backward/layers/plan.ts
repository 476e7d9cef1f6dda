/**
 * The coarsest grid of a layered contract. A plain option's plan in the same market says how far the grid reaches,
 * and what the market asks of the nodes and the steps. The contract's marks and dates are added to that.
 */
import { NOTHING, type Contract } from "../../contracts/contract";
import type { Layered, Scope } from "../../contracts/layers/layered";
import { NoAnswerError } from "../../failure";
import { legsOf, stopsOf, type Leg } from "../../grid/timeline";
import { SIMD_WIDTH } from "../../kernel/simd";
import { accruedCarry, forward, type Market } from "../../market/market";
import { spotScale } from "../marching/frame";
import { planFor, type Plan, type PlanOptions } from "../planning/plan";
import { gridFor } from "./nodes";

/** From this carry to expiry, in standard deviations, the grid moves with the forward unless a wall holds it. */
const FAST_DRIFT = 3;
/** The first grid's steps from a sharp date to today, and the same under a table. */
const STEPS = 8;
const TABLE_STEPS = 12;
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
  return legsOf(stops, outline.tabled ? TABLE_STEPS : STEPS, () => false).map((leg) => {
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
