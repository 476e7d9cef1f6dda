/** AssemblyScript: ../free-boundary.ts, for each lane in turn. `at` is the address of a lane's part of a row. */
import {
  ABOVE,
  BELOW,
  CASH_COST,
  FIRST_FREE,
  FIRST_ROW,
  FLOOR,
  FLOOR_COST,
  LINE,
  OFFSET,
  ROW,
  SLOPE,
} from "./layout";

function gapAt(at: usize): f64 {
  return load<f64>(at, OFFSET) + load<f64>(at, SLOPE) * load<f64>(at - ROW, FLOOR) - load<f64>(at, FLOOR);
}

function parabolaAt(at: usize, lane: usize): f64 {
  const cost = load<f64>(lane, CASH_COST) + load<f64>(lane, FLOOR_COST) * load<f64>(at, FLOOR);
  return cost > 0 ? cost / (load<f64>(at, BELOW) + load<f64>(at, ABOVE) + f64.MIN_VALUE) : 0;
}

function isFree(at: usize, lane: usize): bool {
  return gapAt(at) + load<f64>(at, SLOPE) * parabolaAt(at, lane) > 0;
}

function timeValue(gap: f64, slope: f64, parabola: f64): f64 {
  if (gap >= parabola) return gap;
  if (gap <= -slope * parabola) return 0;
  const shortfall = 1 - gap / parabola;
  const theta = shortfall / (1 + sqrt(1 - (1 - slope) * shortfall));
  return parabola * (1 - theta) * (1 - theta);
}

function locate(lane: usize, last: usize): void {
  const edge = FIRST_ROW + lane;
  let row = usize(load<f64>(lane, FIRST_FREE));
  if (row === 0 || load<f64>(edge, OFFSET) > load<f64>(edge, FLOOR)) return;
  while (row > 1 && isFree(edge + (row - 1) * ROW, lane)) row--;
  while (row < last - 1 && !isFree(edge + row * ROW, lane)) row++;
  store<f64>(lane, f64(row), FIRST_FREE);
  if (row >= last - 1) return;

  const at = edge + row * ROW;
  const gap = gapAt(at);
  const value = timeValue(gap, load<f64>(at, SLOPE), parabolaAt(at, lane));
  store<f64>(at, load<f64>(at, OFFSET) + (value - gap), OFFSET);

  const next = at + ROW;
  const nextGap = gapAt(next);
  const slope = load<f64>(next, SLOPE);
  const shortOfNext = timeValue(nextGap, slope, parabolaAt(next, lane)) - nextGap - slope * value;
  if (shortOfNext > 0) store<f64>(next, load<f64>(next, OFFSET) + shortOfNext, OFFSET);
}

export function locateBoundaries(last: usize): void {
  for (let lane: usize = 0; lane < LINE; lane += sizeof<f64>()) locate(lane, last);
}
