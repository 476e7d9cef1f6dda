/** Runs many calculations together, so that marches on grids of one size can share the kernel's lanes. */
import { toFailure, type Outcome } from "../../failure";
import { complementarityLanes } from "../../kernel/complementarity";
import type { Lanes } from "../../kernel/lanes";
import { scalarLanes } from "../../kernel/scalar";
import { SIMD_WIDTH, simdLanes } from "../../kernel/simd";
import type { March } from "./march";
import { GAIN, KEEP } from "../../math/tr-bdf2";

/** A calculation that pauses to have marches run. When it goes on, each of them has its outcome. */
export type Calculation<T> = Generator<readonly March[], T, void>;

/** Enough to keep the lanes full, and few enough for their grids to stay in the cache. */
const AT_ONCE = 256;

/** `marches` are longest first. A lane that is empty or finished computes numbers that nobody reads. */
function runInLanes(lanes: Lanes, marches: readonly March[]): void {
  const last = marches[0].course.nodes.length - 1;
  let running = marches.length;
  for (let lane = running; lane < lanes.firstFree.length; lane++) lanes.firstFree[lane] = 0;
  for (let lane = 0; lane < running; lane++) marches[lane].start(lanes, lane);
  while (running > 0) {
    let changed = false;
    for (let lane = 0; lane < running; lane++) if (marches[lane].beginStep()) changed = true;
    if (changed) lanes.factorAndEliminate(last);
    else lanes.eliminate(last);
    lanes.locateBoundaries(last);
    lanes.substitute(last, GAIN, KEEP);
    for (let lane = 0; lane < running; lane++) marches[lane].beginSecondStage();
    lanes.eliminate(last);
    lanes.locateBoundaries(last);
    lanes.substitute(last, 1, 0);
    for (let lane = 0; lane < running; lane++) marches[lane].endStep();
    while (running > 0 && marches[running - 1].outcome) running--;
  }
}

function runAlone(march: March): void {
  const { plan, nodes } = march.course;
  const supply = plan.exercise === "anywhere" ? complementarityLanes : scalarLanes;
  try {
    runInLanes(supply(nodes.length), [march]);
  } catch (error) {
    march.outcome = toFailure(error);
  }
}

function runTogether(lanes: Lanes, marches: readonly March[]): void {
  try {
    runInLanes(lanes, marches);
  } catch {
    // One of them met a bad volatility. Alone, it spoils no other.
    marches.forEach(runAlone);
  }
}

function runMarches(marches: readonly March[]): void {
  const supply = marches.length > 1 ? simdLanes() : null;
  const bySize = new Map<number, March[]>();
  for (const march of marches) {
    const { plan, nodes } = march.course;
    if (!supply || plan.exercise === "anywhere") runAlone(march);
    else if (bySize.get(nodes.length)?.push(march) === undefined) bySize.set(nodes.length, [march]);
  }
  // Finest first, as a table's averages on a fine grid serve the coarser ones.
  for (const [rows, group] of [...bySize].sort(([a], [b]) => b - a)) {
    group.sort((a, b) => b.steps - a.steps);
    for (let first = 0; first < group.length; first += SIMD_WIDTH) {
      if (supply && first + 1 < group.length)
        runTogether(supply(rows), group.slice(first, first + SIMD_WIDTH));
      else runAlone(group[first]);
    }
  }
}

/** Each input's result depends on that input alone, to the last bit. */
export function calculateAll<I, T>(
  inputs: readonly I[],
  calculate: (input: I) => Calculation<T>,
): Outcome<T>[] {
  const outcomes = new Array<Outcome<T>>(inputs.length);
  let paused: { index: number; calculation: Calculation<T> }[] = [];
  for (let next = 0; next < inputs.length || paused.length > 0;) {
    for (; next < inputs.length && paused.length < AT_ONCE; next++) {
      paused.push({ index: next, calculation: calculate(inputs[next]) });
    }
    const marches: March[] = [];
    paused = paused.filter(({ index, calculation }) => {
      try {
        const step = calculation.next();
        if (step.done) outcomes[index] = step.value;
        else for (const march of step.value) marches.push(march);
        return !step.done;
      } catch (error) {
        outcomes[index] = toFailure(error);
        return false;
      }
    });
    runMarches(marches);
  }
  return outcomes;
}
