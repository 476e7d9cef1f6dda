/** FDCONVERGE: one scheme's price on several grids, with its error and the order at which that falls. */
import { layeredName } from "../../src/contracts/terms";
import { InputError, isFailure, toFailure, type Outcome } from "../../src/failure";
import { studyCounts, VARIED, type Study } from "../../src/requests/study";
import type { Reference } from "../../src/schemes/reference";
import type { Block, InputCell, ResultCell } from "../cells/values";
import type { WorksheetFunction } from "./common/declaration";
import { checkResultSize, checkWork, LIMITS } from "../limits";
import { readOneOption } from "../book/one-option";
import { lineOf, onlyCell } from "../tables/block";
import { readPositive } from "../cells/number";
import { readWord } from "../cells/word";
import { solveWork } from "../book/work";
import { OPTION_PARAMETERS } from "./common/parameters";
import { toCell } from "./common/results";

const HEADER = ["steps", "price", "error", "order"];
/** An error must be this many times the reference's own for its order to mean anything. */
const LEAST_MARGIN = 4;
/** Setting up a row costs about as much as this many node-steps. */
const ROW_OVERHEAD = 100_000;

interface Point {
  readonly step: number;
  readonly error: number;
}

/** null for a blank. A bad entry spoils its own row only. */
function readStep(cell: InputCell): Outcome<number> | null {
  try {
    return readPositive(cell, "steps");
  } catch (error) {
    return toFailure(error);
  }
}

/** A grid that is over a limit is refused in its own row, at no cost. */
function workOf(study: Study): number {
  const { method, terms, market } = study.request;
  const { spacesteps, timesteps } = studyCounts(study);
  if (spacesteps * timesteps > LIMITS.gridSize) return ROW_OVERHEAD;
  const exercises = typeof terms.exercise === "string" ? 0 : terms.exercise.length;
  const dates = exercises + (terms.barrier?.monitoring?.length ?? 0) + market.dividends.length;
  const held = method.scheme === "explicit" && study.vary !== "time" ? method.timesteps : timesteps;
  const scheme = method.scheme === "auto" ? "tr-bdf2" : method.scheme;
  return ROW_OVERHEAD + solveWork({ scheme, spacesteps, timesteps: held }, dates);
}

/** The p for which the error falls as steps⁻ᵖ between two rows. */
function observedOrder(before: Point | null, here: Point, noise: number): number | "" {
  if (!before || before.step === here.step || Math.min(before.error, here.error) <= LEAST_MARGIN * noise)
    return "";
  return Math.log(before.error / here.error) / Math.log(here.step / before.step);
}

function layOut(
  steps: readonly (Outcome<number> | null)[],
  prices: readonly (Outcome<number> | null)[],
  reference: Outcome<Reference>,
  hasOrder: boolean,
): ResultCell[][] {
  let before: Point | null = null;
  return steps.map((step, row) => {
    const price = prices[row];
    if (typeof step !== "number" || typeof price !== "number") return [toCell(step), toCell(price), "", ""];
    if (isFailure(reference)) return [step, price, toCell(reference), ""];
    const here = { step, error: Math.abs(price - reference.price) };
    const order = hasOrder ? observedOrder(before, here, reference.error) : "";
    before = here;
    return [step, price, here.error, order];
  });
}

export const FDCONVERGE: WorksheetFunction = {
  name: "FDCONVERGE",
  description: "A scheme's price, its error and the observed order, over a list of step counts or widths",
  parameters: [
    { name: "vary", description: `What to refine: "space", "time", "both" or "width"` },
    { name: "steps", description: `A row or column of step counts; for "width", of standard deviations` },
    ...OPTION_PARAMETERS,
  ],
  async calculate(args, engine) {
    const vary = readWord(onlyCell(args[0] as Block, "vary"), "vary", VARIED);
    const cells = lineOf(args[1] as Block, "steps");
    checkResultSize(cells.length + 1, HEADER.length);
    const steps = cells.map(readStep);
    if (steps.every((step) => step === null)) {
      throw new InputError(`steps is blank. Give a row or column of numbers, such as {25,50,100,200}.`);
    }
    const request = await readOneOption(args, engine, "FDCONVERGE");
    if (request === null) return [[""]];

    const studies = steps.map((step) => (typeof step === "number" ? { request, vary, step } : null));
    checkWork(studies.reduce((sum, study) => sum + (study ? workOf(study) : 0), 0));
    // No step can price a contract in layers, so it needs no reference, which would be dear.
    const [prices, [reference]] = await Promise.all([
      engine.map("studyPrice", studies.length, (row) => studies[row]),
      engine.map("studyReference", 1, () => (layeredName(request.terms) === null ? request : null)),
    ]);
    const outcomes = steps.map((step, row) => (isFailure(step) ? step : prices[row]));
    return [HEADER.slice(), ...layOut(steps, outcomes, reference as Outcome<Reference>, vary !== "width")];
  },
};
