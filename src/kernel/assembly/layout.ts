/** AssemblyScript: where `layOut` in ../lanes.ts puts each array. */

/** The bytes of one number for each lane. */
export const LINE: usize = 64;
export const SPEED: usize = 0;
export const RATE: usize = LINE;
export const FIRST_FREE: usize = 2 * LINE;
export const CASH_COST: usize = 3 * LINE;
export const FLOOR_COST: usize = 4 * LINE;
export const FIRST_ROW: usize = 5 * LINE;

/** A row has a line for each array, so that one address serves them all. */
export const BELOW: usize = 0;
export const ABOVE: usize = LINE;
export const FLOOR: usize = 2 * LINE;
export const VALUES: usize = 3 * LINE;
export const OFFSET: usize = 4 * LINE;
export const SLOPE: usize = 5 * LINE;
export const PIVOT: usize = 6 * LINE;
export const ROW: usize = 7 * LINE;
