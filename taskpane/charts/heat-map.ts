import type { ColorBar, Data } from "plotly.js";
import type { Series } from "../tables";
import { axis, type Figure, type Palette } from "./figure";

export interface Heat {
  /** Text makes each expiry a column of equal width. Numbers are years, to scale. */
  readonly expiries: readonly (number | string)[];
  readonly levels: readonly number[];
  readonly levelName: string;
  /** By level, then by expiry. */
  readonly values: Series[];
  readonly percent: boolean;
}

export function colourBar(percent: boolean): Partial<ColorBar> {
  return { thickness: 8, outlinewidth: 0, xpad: 4, ypad: 0, tickformat: percent ? ".1~%" : "" };
}

export function drawHeatMap(
  { expiries, levels, levelName, values, percent }: Heat,
  palette: Palette,
): Figure {
  const named = typeof expiries[0] === "string";
  const map: Data = {
    type: "heatmap",
    x: [...expiries],
    y: [...levels],
    z: values,
    colorscale: palette.scale,
    colorbar: colourBar(percent),
    zsmooth: false,
    xgap: named ? 1 : 0,
    ygap: named && levels.length <= 40 ? 1 : 0,
    hoverongaps: false,
    hovertemplate: `${levelName} %{y:.6~g}, ${named ? "%{x}" : "%{x:.3~f} years"}: <b>%{z:${percent ? ".2%" : ".5~g"}}</b><extra></extra>`,
  };
  return {
    data: [map],
    layout: {
      xaxis: axis(palette, named ? "Expiry" : "Years", {
        type: named ? "category" : "linear",
        showgrid: false,
      }),
      // The lowest strike is at the top, as in the table that the sheet gets.
      yaxis: axis(palette, levelName, { showgrid: false, autorange: named ? "reversed" : true }),
    },
  };
}
