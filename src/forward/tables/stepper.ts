/**
 * Dupire's equation under a table, M(t)·∂c/∂t = D·c, to fourth order in time as well as in space.
 *
 * A step is Hairer and Wanner's L-stable SDIRK of five stages. Stage s solves (M − γΔt·D)·kₛ = D·(c + Δt·Σaₛⱼ·kⱼ).
 * M changes as the nodes follow the forward through the table. It is worked out at both ends and in the middle
 * of a panel of steps, and is a parabola in time between them.
 */
import { columnAt } from "../../market/local-table";
import type { Market } from "../../market/market";
import type { TableVol, VolColumn } from "../../market/volatility";
import { floats } from "../../math/slab";
import { NEGLIGIBLE } from "../../math/tridiagonal";
import { levelAt, type Stage } from "../plan";
import { parityAt, type Smile } from "../smile";
import { fillMass } from "./mass";
import { readBetweenNodes } from "./read-off";

/**
 * The places in a node's row. All that a step needs of a node stands side by side in one array, at offsets that
 * every bundler writes out as literals.
 */
const enum Row {
  /** The entries of M below, on and above the diagonal: at the start of a panel, in its middle, and at its end. */
  Early = 0,
  Middle = 3,
  Late = 6,
  /** The mesh's second difference. */
  Below = 9,
  Above = 10,
  /** The smile at the start of the step, and as the next stage takes it. */
  Value = 11,
  Staged = 12,
  /** What elimination leaves above the diagonal. */
  Ratio = 13,
  /** The five stages' rates. */
  Rates = 14,
  Size = 19,
}

const GAMMA = 1 / 4;
/** Each stage's time, as a share of the step, and the weights of the rates so far in what follows it. */
const STAGES = [
  { time: 1 / 4, weights: [1 / 2, 0, 0, 0, 0] },
  { time: 3 / 4, weights: [17 / 50, -1 / 25, 0, 0, 0] },
  { time: 11 / 20, weights: [371 / 1360, -137 / 2720, 15 / 544, 0, 0] },
  { time: 1 / 2, weights: [25 / 24, -49 / 48, 125 / 16, -85 / 12, 0] },
  { time: 1, weights: [25 / 24, -49 / 48, 125 / 16, -85 / 12, GAMMA] },
];
const LAST_STAGE = STAGES.length - 1;

export class TableStepper {
  private readonly rows: Float64Array;
  /** What the mass at the end of the panel was worked out for. */
  private column: VolColumn | null = null;
  private logUnit = NaN;
  /** What parity adds to the second differences on either side of F, where puts meet calls. */
  private readonly joins = floats(2);

  constructor(
    private readonly market: Market,
    private readonly table: TableVol,
    private readonly stage: Stage,
    private readonly smile: Smile,
  ) {
    const { size, below, above, centre } = smile.mesh;
    const rows = (this.rows = floats(Row.Size * size));
    for (let i = 0, at = 0; i < size; i++, at += Row.Size) {
      rows[at + Row.Below] = below[i];
      rows[at + Row.Above] = above[i];
      rows[at + Row.Value] = rows[at + Row.Staged] = smile.values[i];
    }
    if (stage.start === 0) this.weighKink();
    this.joins[0] = above[centre - 1] * parityAt(smile, centre);
    this.joins[1] = -below[centre] * parityAt(smile, centre - 1);
  }

  /** Takes the stage's steps, halved `level` times. */
  march(level: number, onExpiry: (time: number) => void): void {
    const { values, mesh } = this.smile;
    // The nodes move by at most an interval within a panel, unless they do so within a step.
    const reach = mesh.offsets[mesh.centre + 1];
    let from = this.stage.start;
    for (const { end, steps, isExpiry } of this.stage.legs) {
      const count = steps << level;
      const length = (end - from) / count;
      const column = columnAt(this.table, (from + end) / 2);
      const moved = Math.abs(this.logUnitAt(end) - this.logUnitAt(from));
      const most = Math.max(Math.floor((count * reach) / moved), 1);
      for (let done = 0; done < count; done += most) {
        const taken = Math.min(most, count - done);
        this.openPanel(
          column,
          from + done * length,
          done + taken < count ? from + (done + taken) * length : end,
        );
        for (let step = 0; step < taken; step++)
          for (let s = 0; s <= LAST_STAGE; s++) {
            this.eliminate(s, (step + STAGES[s].time) / taken, GAMMA * length);
            this.substitute(s, length);
          }
      }
      for (let i = 0; i < values.length; i++) values[i] = this.rows[Row.Size * i + Row.Value];
      from = end;
      if (isExpiry) onExpiry(end);
    }
  }

  wings(time: number, offsets: Float64Array): void {
    readBetweenNodes(this.smile, this.smoothDensity(time), columnAt(this.table, time), this.logUnit, offsets);
  }

  /** ∂c/∂t at the nodes, M⁻¹·D·c. */
  smoothDensity(time: number): Float64Array {
    const rates = floats(this.smile.mesh.size);
    const column = columnAt(this.table, time);
    if (column !== this.column || this.logUnitAt(time) !== this.logUnit) this.openPanel(column, time, time);
    this.eliminate(0, 1, 0);
    this.substitute(0, 0);
    for (let i = 0; i < rates.length; i++) rates[i] = this.rows[Row.Size * i + Row.Rates];
    return rates;
  }

  private logUnitAt(time: number): number {
    return Math.log(levelAt(this.market, this.stage, time));
  }

  private openPanel(column: VolColumn, from: number, to: number): void {
    this.setMass(Row.Early, Row.Late, column, from);
    this.setMass(Row.Middle, Row.Early, column, (from + to) / 2);
    this.setMass(Row.Late, Row.Middle, column, to);
  }

  /** Puts M for a time at `place`. The last one to be worked out is at `latest`, and serves if nothing has moved. */
  private setMass(place: number, latest: number, column: VolColumn, time: number): void {
    const { rows } = this;
    const logUnit = this.logUnitAt(time);
    if (column !== this.column || logUnit !== this.logUnit)
      fillMass(column, this.smile.mesh, logUnit, rows.subarray(place), Row.Size);
    else
      for (let at = 0; at < rows.length; at += Row.Size)
        for (let k = 0; k < 3; k++) rows[at + place + k] = rows[at + latest + k];
    this.column = column;
    this.logUnit = logUnit;
  }

  /**
   * Under its hat, the payoff's kink averages a twelfth of an interval more than the parabola through its nodes
   * does. Today's smile is 0, so with that excess as the only source, M⁻¹ gives the smile to start from.
   */
  private weighKink(): void {
    const { rows } = this;
    const { offsets, centre } = this.smile.mesh;
    this.openPanel(columnAt(this.table, 0), 0, 0);
    const at = Row.Size * centre + Row.Late;
    this.joins[1] =
      ((rows[at] + rows[at + 1] + rows[at + 2]) * (offsets[centre + 1] - offsets[centre - 1])) / 24;
    this.smoothDensity(0).forEach(
      (value, i) => (rows[Row.Size * i + Row.Value] = rows[Row.Size * i + Row.Staged] = value),
    );
  }

  /** The way down for stage s, with M at `share` of the way through the panel. The edges hold still. */
  private eliminate(s: number, share: number, weight: number): void {
    const { rows, joins } = this;
    const end = rows.length - Row.Size;
    const centre = Row.Size * this.smile.mesh.centre;
    const rate = Row.Rates + s;
    const a = (1 - share) * (1 - 2 * share);
    const b = 4 * share * (1 - share);
    const c = share * (2 * share - 1);
    let here = +rows[Row.Size + Row.Staged];
    let rise = here - rows[Row.Staged];
    let ratio = 0;
    const negligible = +NEGLIGIBLE;
    let carried = 0;
    for (let at = Row.Size; at < end; at += Row.Size) {
      const below = rows[at + Row.Below];
      const above = rows[at + Row.Above];
      const next = rows[at + Row.Size + Row.Staged];
      let right = above * (next - here) - below * rise;
      if (at === centre - Row.Size) right += joins[0];
      if (at === centre) right += joins[1];
      rise = next - here;
      here = next;
      const down = weight * below;
      const up = weight * above;
      const lower = a * rows[at + Row.Early] + b * rows[at + Row.Middle] + c * rows[at + Row.Late] - down;
      const diagonal =
        a * rows[at + Row.Early + 1] +
        b * rows[at + Row.Middle + 1] +
        c * rows[at + Row.Late + 1] +
        down +
        up;
      const upper =
        a * rows[at + Row.Early + 2] + b * rows[at + Row.Middle + 2] + c * rows[at + Row.Late + 2] - up;
      const inverse = 1 / (diagonal - lower * ratio);
      rows[at + Row.Ratio] = ratio = upper * inverse;
      carried = (right - lower * carried) * inverse;
      if (Math.abs(carried) < negligible) carried = 0;
      rows[at + rate] = carried;
    }
  }

  /** The way back, which also readies the smile for the next stage, or ends the step. */
  private substitute(s: number, length: number): void {
    const { rows } = this;
    const { weights } = STAGES[s];
    const rate = Row.Rates + s;
    const own = length * weights[s];
    const w0 = length * weights[0];
    const w1 = length * weights[1];
    const w2 = length * weights[2];
    const w3 = length * weights[3];
    const negligible = +NEGLIGIBLE;
    const isLast = s === LAST_STAGE;
    let carried = 0;
    for (let at = rows.length - 2 * Row.Size; at > 0; at -= Row.Size) {
      carried = rows[at + rate] - rows[at + Row.Ratio] * carried;
      if (Math.abs(carried) < negligible) carried = 0;
      rows[at + rate] = carried;
      let change = own * carried;
      if (s > 0) change += w0 * rows[at + Row.Rates];
      if (s > 1) change += w1 * rows[at + Row.Rates + 1];
      if (s > 2) change += w2 * rows[at + Row.Rates + 2];
      if (s > 3) change += w3 * rows[at + Row.Rates + 3];
      const staged = (rows[at + Row.Staged] = rows[at + Row.Value] + change);
      if (isLast) rows[at + Row.Value] = staged;
    }
  }
}
