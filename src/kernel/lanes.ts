/**
 * Several independent tridiagonal problems of one size, side by side. Row i of a lane is at i·stride + lane.
 *
 * With (LV)ᵢ = belowᵢ·(Vᵢ₋₁ − Vᵢ) + aboveᵢ·(Vᵢ₊₁ − Vᵢ) − rate·Vᵢ, a stage solves the complementarity problem
 *
 *     W ≥ floor,   (speed − L)·W ≥ speed·values,   one of them with equality,
 *
 * and then sets values = gain·W + keep·values. The first and last rows are given, in `offset`.
 * Elimination runs from the last row and leaves Wᵢ = offsetᵢ + slopeᵢ·Wᵢ₋₁; substitution applies the floor as it
 * goes. That is exact where the floor holds on one run of rows from the first (Brennan and Schwartz, 1977).
 */
export interface LaneArrays {
  readonly stride: number;
  /** One for each lane: the inverse of a stage's length. */
  readonly speed: Float64Array;
  /** One for each lane. */
  readonly rate: Float64Array;
  /** One for each lane: the first row at which the holder does not exercise, or 0 if the lane has no floor to follow. */
  readonly firstFree: Float64Array;
  /** One of each for each lane: holding on costs cashCost + floorCost·floor a year. */
  readonly cashCost: Float64Array;
  readonly floorCost: Float64Array;
  readonly below: Float64Array;
  readonly above: Float64Array;
  readonly floor: Float64Array;
  readonly values: Float64Array;
  readonly offset: Float64Array;
  readonly slope: Float64Array;
  /** The inverse of each row's pivot. */
  readonly pivot: Float64Array;
}

export interface Lanes extends LaneArrays {
  /**
   * For use after a change to `speed`, `rate`, `below` or `above`. `last` is the last row's index.
   * It is one pass, because the elimination then fits in the time spent waiting for the divisions.
   */
  factorAndEliminate(last: number): void;
  eliminate(last: number): void;
  /** Between elimination and substitution. See free-boundary.ts. */
  locateBoundaries(last: number): void;
  substitute(last: number, gain: number, keep: number): void;
}

/** Gives lanes with room for at least this many rows. Asking for more room discards their contents. */
export type LaneSupply = (rows: number) => Lanes;

const LANE_ARRAYS = 5;
const ROW_ARRAYS = 7;

/** Lays the arrays out in one buffer. Several lanes have theirs interleaved, as the SIMD kernel expects. */
export function layOut(buffer: ArrayBuffer, width: number, rows: number): LaneArrays {
  const from = (index: number): Float64Array => new Float64Array(buffer, 8 * width * index);
  const perLane = (index: number): Float64Array => from(index).subarray(0, width);
  const perRow = (index: number): Float64Array => from(LANE_ARRAYS + index * (width > 1 ? 1 : rows));
  return {
    stride: width > 1 ? ROW_ARRAYS * width : 1,
    speed: perLane(0),
    rate: perLane(1),
    firstFree: perLane(2),
    cashCost: perLane(3),
    floorCost: perLane(4),
    below: perRow(0),
    above: perRow(1),
    floor: perRow(2),
    values: perRow(3),
    offset: perRow(4),
    slope: perRow(5),
    pivot: perRow(6),
  };
}

export function bytesFor(width: number, rows: number): number {
  return 8 * width * (LANE_ARRAYS + ROW_ARRAYS * rows);
}

/** Keeps one set of lanes, and replaces it when it is too small. */
export function growing(create: (rows: number) => Lanes): LaneSupply {
  let lanes: Lanes | undefined;
  let room = 0;
  return (rows) => {
    if (!lanes || rows > room) {
      // An odd count keeps the arrays' rows from sharing cache sets.
      room = Math.max(rows, 800) | 1;
      lanes = create(room);
    }
    return lanes;
  };
}
