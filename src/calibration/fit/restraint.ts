/**
 * What keeps a column tame where its quotes would take any σ: costs that start at a ceiling and at a floor and grow
 * with the cube of the excess in ln σ, and bounds that no quote can pass. The figures were tuned on real chains.
 */
import { countBelow } from "../../math/search";
import { floats } from "../../math/slab";
import { HIGHEST_VOL, unknownOf } from "./bounds";
import { copyOf, type Quadratic } from "./normal-equations";
import type { Bounds, Span } from "./request";
import type { ColumnTargets } from "./targets";

/** As a multiple of the implied vol at the level, and at most. */
const CEILING = 1.7;
const HIGHEST_CEILING = 3;
/** As shares of the vol at the money. */
const FLOOR = 0.25;
const LOWEST = 0.1;
/** The upper bound joins this vol and this multiple of the highest implied vol, as the root of their squares. */
const HIGHEST_AT_LEAST = 2.5;
const HIGHEST_MULTIPLE = 1.6;
/** The cost of an excess of 1 over one deviation, in quotes that miss by their slack. */
const COST = 15;
/**
 * Quotes that no column comes near pin nothing, however large their errors. So from about this misfit, two more
 * costs grow with it: from a higher floor, and from a wall, which stands at this vol joined with the one at the money.
 */
const HOPELESS_MISFIT = 3000;
const HIGHER_FLOOR = 0.4;
const WALL = 2.2;
const WALL_COST = 200;

export class Restraint {
  readonly bounds: Bounds;
  /** Near the money a local vol has twice the skew of the implied vol, and in the wings less. */
  readonly firstGuess: Float64Array;
  private readonly ceilings: number[];
  private readonly wall: number;
  private readonly floors: readonly [number, number];
  /** Each knot's share of the positions that quotes pin or overhang, divided among the quotes. */
  private readonly widths: Float64Array;

  constructor({ targets, vol, count }: ColumnTargets, knots: readonly number[], { positions, pinned }: Span) {
    const byStrike = [...targets].sort((a, b) => a.strike - b.strike);
    const strikes = byStrike.map(({ strike }) => strike);
    const implied = knots.map(
      (level) => byStrike[Math.min(countBelow(strikes, level), strikes.length - 1)].usualVol,
    );
    const highest = Math.min(
      Math.hypot(HIGHEST_AT_LEAST, HIGHEST_MULTIPLE * Math.max(...implied)),
      HIGHEST_VOL,
    );
    const lowest = LOWEST * Math.min(vol, highest);
    this.bounds = { lowest: Math.log(lowest), highest: Math.log(highest) };
    const highestGuess = Math.min(Math.max(0.8 * highest, vol), 0.998 * highest);
    const guessFor = (each: number): number =>
      Math.min(Math.max(each * Math.sqrt(each / vol), 2 * lowest), highestGuess);
    this.firstGuess = copyOf(implied.map((each) => unknownOf(Math.log(guessFor(each)), this.bounds)));
    this.ceilings = implied.map(
      (each) => -Math.log((CEILING * Math.hypot(each, vol / 2)) ** -4 + HIGHEST_CEILING ** -4) / 4,
    );
    this.wall = Math.log(Math.hypot(WALL, vol));
    this.floors = [Math.log(FLOOR * vol), Math.log(HIGHER_FLOOR * vol)];
    this.widths = floats(knots.length);
    pinned.forEach((own, j) => {
      const share = 1 - (1 - own) * (1 - (pinned[j - 1] ?? 0)) * (1 - (pinned[j + 1] ?? 0));
      const half = (share * (positions[j + 1] - positions[j])) / (2 * count);
      this.widths[j] += half;
      this.widths[j + 1] += half;
    });
  }

  /** Adds the cost to a sum of squares, at the point `unknowns`. `misfit` is the quotes' mean squared error, in slacks. */
  added({ matrix, downhill }: Quadratic, unknowns: Float64Array, misfit: number): Quadratic {
    const sum = { matrix: copyOf(matrix), downhill: copyOf(downhill) };
    const hopeless = (misfit * misfit) / (misfit + HOPELESS_MISFIT);
    const addCube = (j: number, direction: 1 | -1, limit: number, cost: number): void => {
      const excess = Math.max(direction * (unknowns[j] - limit), 0);
      sum.downhill[j] -= 1.5 * direction * cost * this.widths[j] * excess * excess;
      sum.matrix[j * unknowns.length + j] += 3 * cost * this.widths[j] * excess;
    };
    for (let j = 0; j < unknowns.length; j++) {
      addCube(j, 1, this.ceilings[j], COST);
      addCube(j, 1, this.wall, WALL_COST * hopeless);
      addCube(j, -1, this.floors[0], COST);
      addCube(j, -1, this.floors[1], hopeless);
    }
    return sum;
  }
}
