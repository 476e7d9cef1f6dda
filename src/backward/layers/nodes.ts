/** The nodes of a layered contract: dense at its marks, with its walls on them. The ratios minimised the work on random contracts. */
import type { Mark } from "../../contracts/layers/layered";
import { stretched, StretchedGrid, type Centre, type Stretching } from "../../grid/stretched";
import { accruedCarry } from "../../market/market";
import { inverseQuadratic } from "../../math/roots";
import { spotScale, type Frame } from "../marching/frame";
import { withoutCovered } from "../planning/centres";
import type { Plan } from "../planning/plan";

/** The width of the dense zone at a mark, in standard deviations over the mark's age. */
const WIDTH = 1.3;
/** A mark younger than this share of the contract's life gets no more nodes for it. */
const YOUNGEST = 1e-6;
/** The coarsest cell in the stretched coordinate, without walls and with them. */
const CELL = 0.3;
const WALL_CELL = 0.22;
/** The coarsest cell in a band, in standard deviations over the band's age. */
const BAND_CELL = 0.5;
const LEAST_CELLS = 24;
const MOST_CELLS = 1024;
/** A table has centres of its own and very long wings, so there a mark and a feature of the table each weigh less. */
const TABLE_MARK = 0.7;
const TABLE_FEATURE = 0.5;
/** In cells: an end would rather move out than in. */
const OUTWARD = 0.25;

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

export function gridFor(marks: readonly Mark[], outline: Plan, frame: Frame): Pick<Plan, "grid" | "cells"> {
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
      return {
        at: Math.log(level),
        width: kind === "wall" ? Math.min(width, room) : width,
        weight: outline.tabled ? TABLE_MARK : 1,
      };
    });
  // The outline's own centre. Any lighter or narrower ones follow the market's features.
  const [main] = [...usual].sort((a, b) => (b.weight ?? 1) - (a.weight ?? 1) || b.width - a.width);
  const others = usual
    .filter((centre) => centre !== main)
    .map((centre) =>
      outline.tabled ? { ...centre, weight: Math.min(centre.weight ?? 1, TABLE_FEATURE) } : centre,
    );
  const bands = placed.filter(({ kind }) => kind === "band");
  // A band needs small cells over a whole deviation, which is more weight for the widest centre.
  const weight = Math.max(
    1,
    ...bands.map(({ age }) => (CELL * main.width) / (BAND_CELL * deviationOver(age))),
  );
  const centres = [
    ...withoutCovered(weight > 1 ? own : [main, ...own]),
    ...(weight > 1 ? [{ ...main, weight }] : []),
    ...others,
  ].sort((a, b) => a.width - b.width);
  const span = stretched(centres, Math.log(high)) - stretched(centres, Math.log(low));
  const cells = Math.min(
    Math.max(
      Math.ceil(span / (walls.length > 0 ? WALL_CELL : CELL)),
      LEAST_CELLS,
      outline.tabled ? 0 : outline.cells,
    ),
    MOST_CELLS,
  );
  return withWallsOnNodes({ low, high, centres, pin: null }, cells, walls);
}
