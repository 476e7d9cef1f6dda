/**
 * What keeps a column tame where its quotes would take any σ: a cost that starts at a ceiling and at a floor and
 * grows with the cube of the excess in ln σ, and bounds that no quote can pass. The figures were tuned on real chains.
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
const FLOOR = 0.4;
const LOWEST = 0.1;
/** The upper bound joins this vol and this multiple of the highest implied vol, as the root of their squares. */
const HIGHEST_AT_LEAST = 2.5;
const HIGHEST_MULTIPLE = 1.6;
/** The costs of an excess of 1 over one deviation, in quotes that miss by their slack. */
const CEILING_COST = 15;
const FLOOR_COST = 15;

export class Restraint {
  readonly bounds: Bounds;
  /** Near the money a local vol has twice the skew of the implied vol, and in the wings less. */
  readonly firstGuess: Float64Array;
  private readonly ceilings: number[];
  private readonly floor: number;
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
    this.bounds = { lowest: Math.log(LOWEST * Math.min(vol, highest)), highest: Math.log(highest) };
    const highestGuess = Math.min(Math.max(0.8 * highest, vol), 0.998 * highest);
    this.firstGuess = copyOf(
      implied.map((each) =>
        unknownOf(Math.log(Math.min(each * Math.sqrt(each / vol), highestGuess)), this.bounds),
      ),
    );
    this.ceilings = implied.map(
      (each) => -Math.log((CEILING * Math.hypot(each, vol / 2)) ** -4 + HIGHEST_CEILING ** -4) / 4,
    );
    this.floor = Math.log(FLOOR * vol);
    this.widths = floats(knots.length);
    pinned.forEach((own, j) => {
      const share = 1 - (1 - own) * (1 - (pinned[j - 1] ?? 0)) * (1 - (pinned[j + 1] ?? 0));
      const half = (share * (positions[j + 1] - positions[j])) / (2 * count);
      this.widths[j] += half;
      this.widths[j + 1] += half;
    });
  }

  /** Adds the cost to a sum of squares, at the point `unknowns`. */
  added({ matrix, downhill }: Quadratic, unknowns: Float64Array): Quadratic {
    const sum = { matrix: copyOf(matrix), downhill: copyOf(downhill) };
    unknowns.forEach((unknown, j) => {
      const over = Math.max(unknown - this.ceilings[j], 0);
      const under = Math.max(this.floor - unknown, 0);
      sum.downhill[j] += 1.5 * this.widths[j] * (FLOOR_COST * under * under - CEILING_COST * over * over);
      sum.matrix[j * unknowns.length + j] += 3 * this.widths[j] * (FLOOR_COST * under + CEILING_COST * over);
    });
    return sum;
  }
}
