/** The limits on a named scheme's grid. Each is checked before anything is allocated. */
import { InputError, show } from "../failure";

export const GRID_LIMITS = {
  spacesteps: 20_000,
  timesteps: 200_000,
  product: 500_000_000,
  cells: 100_000,
} as const;

function grouped(count: number): string {
  return count < 1e15 ? count.toLocaleString("en-US") : show(count, 3);
}

export function checkCount(name: string, count: number | undefined, least: number, most: number): void {
  if (count === undefined || (Number.isInteger(count) && count >= least && count <= most)) return;
  throw new InputError(
    `${name} is ${show(count, 12)}. It must be a whole number from ${least} to the limit of ${grouped(most)}.`,
  );
}

/** `timesteps` counts the steps that will be taken. `mend` says where they came from, if the caller did not ask for them. */
export function checkGridSize(spacesteps: number, timesteps: number, mend = "Use fewer steps."): void {
  if (!(timesteps <= GRID_LIMITS.timesteps)) {
    throw new InputError(
      `timesteps would be ${grouped(timesteps)}, over the limit of ${grouped(GRID_LIMITS.timesteps)}. ${mend}`,
    );
  }
  if (spacesteps * timesteps > GRID_LIMITS.product) {
    throw new InputError(
      `spacesteps × timesteps would be ${grouped(spacesteps)} × ${grouped(timesteps)}, over the limit of ` +
        `${grouped(GRID_LIMITS.product)}. ${mend}`,
    );
  }
}

/** A table on the solver's own nodes or times has a size that only the solver knows. */
export function checkTableSize(rows: number, columns: number): void {
  if (rows * columns <= GRID_LIMITS.cells) return;
  throw new InputError(
    `The result would have ${grouped(rows)} × ${grouped(columns)} cells, over the limit of ` +
      `${grouped(GRID_LIMITS.cells)}. Use fewer steps, or list the points that you need.`,
  );
}
