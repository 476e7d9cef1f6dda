/** Heat maps of values by level and expiry: one to scale, and one laid out like a table in a sheet. */
import type { Data, LayoutAxis, PlotData } from "plotly.js";
import { numbers, type Series } from "../tables";
import { tenor } from "../text";
import { axis, type Figure, type Palette } from "./figure";

/** A table up to this size has room for all of its labels and values in the narrowest pane. */
const ROOM = { rows: 15, columns: 6 };

export interface Heat {
  /** In years. */
  readonly expiries: readonly number[];
  readonly levels: readonly number[];
  /** By level, then by expiry. */
  readonly values: Series[];
  readonly percent: boolean;
  /** What to call some of the levels and expiries, in place of their numbers. */
  readonly labels?: Readonly<Record<"levels" | "expiries", readonly (string | undefined)[]>>;
  /** For each expiry, the levels between which the spot is likely to be. Only those are drawn. */
  readonly reach?: readonly (readonly [low: number, high: number])[];
}

/** The colours span all but the few most extreme vols, which would leave the rest one colour. */
export function colourRange(values: readonly Series[]): [number, number] {
  const sorted = numbers(values.flat()).sort((a, b) => a - b);
  const tail = Math.floor(0.02 * sorted.length);
  const [low, high] = [sorted[tail], sorted[sorted.length - 1 - tail]];
  return high - low > 1e-4 ? [low, high] : [low - 0.005, high + 0.005];
}

function shading({ values, percent }: Heat, palette: Palette): Partial<PlotData> {
  const [zmin, zmax] = percent ? colourRange(values) : [];
  return {
    type: "heatmap",
    zmin,
    zmax,
    z: values,
    colorscale: palette.scale,
    colorbar: { thickness: 8, outlinewidth: 0, xpad: 4, ypad: 0, tickformat: percent ? ".1~%" : "" },
    hoverongaps: false,
  };
}

export function drawHeatMap(heat: Heat, palette: Palette): Figure {
  const hovertemplate = "Spot %{y:.6~g}, %{x:.3~f} years: <b>%{z:.2%}</b><extra></extra>";
  const { levels, reach } = heat;
  const isOutside = (i: number, j: number): boolean =>
    !!reach && (levels[i] < reach[j][0] || levels[i] > reach[j][1]);
  const values = heat.values.map((row, i) => row.map((value, j) => (isOutside(i, j) ? null : value)));
  return {
    data: [
      { ...shading({ ...heat, values }, palette), x: [...heat.expiries], y: [...heat.levels], hovertemplate },
    ],
    layout: {
      xaxis: axis(palette, "Years", { showgrid: false }),
      yaxis: axis(palette, "Spot", { showgrid: false }),
    },
  };
}

/** An axis on which the entries stand evenly, in the order given. */
export function entryAxis(labels: readonly string[], mostTicks: number): Partial<LayoutAxis> {
  const every = Math.ceil(labels.length / mostTicks);
  const tickvals = labels.flatMap((_, i) => (i % every === 0 ? i : []));
  return { showgrid: false, ticks: "", tickvals, ticktext: tickvals.map((i) => labels[i]) };
}

/** Four figures of the largest value, and the same decimals for all. */
function cellFormat({ values, percent }: Heat): string {
  if (percent) return ".1%";
  const largest = Math.max(...values.flat().map((value) => Math.abs(value ?? 0)), 1e-4);
  return `.${Math.min(Math.max(3 - Math.floor(Math.log10(largest)), 0), 4)}f`;
}

export function drawHeatTable(heat: Heat, palette: Palette): Figure {
  const strikes = heat.levels.map(
    (level, i) => heat.labels?.levels[i] ?? String(Number(level.toPrecision(6))),
  );
  const expiries = heat.expiries.map((years, i) => heat.labels?.expiries[i] ?? tenor(years));
  const written = strikes.length <= ROOM.rows && expiries.length <= ROOM.columns;
  const map = {
    ...shading(heat, palette),
    ...(written && {
      texttemplate: `%{z:${cellFormat(heat)}}`,
      textfont: { size: 11, color: palette.ink },
      colorscale: palette.backdrop,
      showscale: false,
      xgap: 1,
      ygap: 1,
    }),
    text: strikes.map((strike) => expiries.map((expiry) => `Strike ${strike}, ${expiry}`)),
    hovertemplate: `%{text}: <b>%{z:${heat.percent ? ".2%" : ".6~g"}}</b><extra></extra>`,
  };
  return {
    // Plotly's typings lack the 2-D text that a heat map takes.
    data: [map as unknown as Data],
    layout: {
      xaxis: axis(palette, "", { ...entryAxis(expiries, ROOM.columns), side: "top" }),
      yaxis: axis(palette, "Strike", { ...entryAxis(strikes, ROOM.rows), autorange: "reversed" }),
    },
  };
}
