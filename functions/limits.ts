/** The limits on one call. Each is checked before anything is solved. */
import { InputError } from "../src/failure";
import { GRID_LIMITS } from "../src/requests/grid-limits";

export const LIMITS = {
  argumentCells: 500_000,
  resultCells: GRID_LIMITS.cells,
  spaceSteps: GRID_LIMITS.spacesteps,
  timeSteps: GRID_LIMITS.timesteps,
  /** `spacesteps` times `timesteps`. */
  gridSize: GRID_LIMITS.product,
  /** Grid nodes times time steps, summed over every solve of the call: a minute or two on one core. */
  work: 10_000_000_000,
  /** The dates in one list, curve or table. Daily for a hundred years fits. */
  dates: 30_000,
  /** The different markets to which one call calibrates its quotes. */
  calibrations: 100,
  /** The different spots, times and vols to which one call carries a fit. */
  moves: 500,
} as const;

/** A count with its thousands grouped, whatever the host's locale. */
export function showCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function checkArgumentSize(name: string, cells: number): void {
  if (cells <= LIMITS.argumentCells) return;
  throw new InputError(
    `${name} has ${showCount(cells)} cells, and the limit for one argument is ` +
      `${showCount(LIMITS.argumentCells)}. Select only the rows and columns in use.`,
  );
}

export function checkResultSize(rows: number, columns: number): void {
  if (rows * columns <= LIMITS.resultCells) return;
  throw new InputError(
    `The result would have ${showCount(rows)} × ${showCount(columns)} cells, and the limit for one result ` +
      `is ${showCount(LIMITS.resultCells)}. Split the formula, or check that a row was not meant as a column.`,
  );
}

export function checkOptionCount(count: number, what: string): void {
  if (count <= LIMITS.resultCells) return;
  throw new InputError(
    `${what} come to ${showCount(count)} options, and the limit is ${showCount(LIMITS.resultCells)}.`,
  );
}

export function checkDateCount(name: string, count: number): void {
  if (count <= LIMITS.dates) return;
  throw new InputError(
    `${name} has ${showCount(count)} dates, and the limit is ${showCount(LIMITS.dates)}. Give fewer.`,
  );
}

export function checkWork(nodeSteps: number): void {
  if (nodeSteps <= LIMITS.work) return;
  throw new InputError(
    `This call needs over ${showCount(LIMITS.work / 1e9)} billion node-steps, the limit on the work of one ` +
      `call. Price fewer options in one formula, or use fewer steps, fewer dates or a looser tolerance.`,
  );
}

export function checkMoves(count: number): void {
  if (count <= LIMITS.moves) return;
  throw new InputError(
    `This call refits the quotes in vol for more than ${LIMITS.moves} different markets, which is the limit. ` +
      `Ask for fewer spots or times, or give LOCALVOL's table as vol.`,
  );
}
