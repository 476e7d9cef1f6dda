/** A heat map on which gains and losses have a colour each, and zero has none. */
import type { Data } from "plotly.js";
import { axis, type Figure, type Palette } from "../charts/figure";
import { entryAxis } from "../charts/heat-map";
import { numbers } from "../tables";
import type { RiskMap } from "./preview";

/** What the narrowest pane has room to write. */
const ROOM = { rows: 21, columns: 7 };
const [ROW_PIXELS, MARGIN_PIXELS] = [21, 52];

/** Blue and orange stay apart for those who can't tell red from green. Being translucent, they suit both themes. */
const SCALE = [
  [0, "rgba(226, 110, 20, 0.62)"],
  [0.5, "rgba(140, 140, 140, 0.07)"],
  [1, "rgba(36, 132, 226, 0.62)"],
];

export function heightOf({ values }: RiskMap): number {
  return MARGIN_PIXELS + ROW_PIXELS * Math.min(Math.max(values.length, 3), ROOM.rows);
}

/** Three figures of the largest value, or two beside an exponent, and the same unit and decimals for all. */
export function writerFor(largest: number): (value: number) => string {
  const [unit, suffix] = largest >= 1e7 ? [1e6, "M"] : largest >= 1e4 ? [1e3, "k"] : [1, ""];
  if (largest < 1e-3) {
    const exponent = Math.floor(Math.log10(largest || 1));
    return (value) => {
      const text = (value / 10 ** exponent).toFixed(1);
      return Number(text) === 0 ? "0" : `${text}e${exponent}`;
    };
  }
  const decimals = Math.max(2 - Math.floor(Math.log10(largest / unit)), 0);
  return (value) => {
    const text = (value / unit).toFixed(decimals);
    return Number(text) === 0 ? "0" : text + suffix;
  };
}

export function drawRiskMap({ down, across, values }: RiskMap, palette: Palette): Figure {
  const largest = numbers(values.flat()).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const write = writerFor(largest);
  const isWritten = down.labels.length <= ROOM.rows && across.labels.length <= ROOM.columns;
  const map = {
    type: "heatmap",
    z: values,
    zmin: -largest || -1,
    zmax: largest || 1,
    colorscale: SCALE,
    showscale: !isWritten,
    colorbar: { thickness: 8, outlinewidth: 0, xpad: 4, ypad: 0 },
    xgap: 1,
    ygap: 1,
    text: values.map((row) => row.map((value) => (value === null ? "" : write(value)))),
    texttemplate: isWritten ? "%{text}" : "",
    textfont: { size: across.labels.length > 5 ? 10 : 11, color: palette.ink },
    hovertext: down.labels.map((row) =>
      across.labels.map((column) => `${down.title} ${row}, ${across.title.toLowerCase()} ${column}`),
    ),
    hovertemplate: "%{hovertext}: <b>%{z:,.6~r}</b><extra></extra>",
    hoverongaps: false,
  };
  return {
    data: [map as unknown as Data],
    layout: {
      xaxis: axis(palette, across.title, { ...entryAxis(across.labels, ROOM.columns), side: "top" }),
      yaxis: axis(palette, down.title, { ...entryAxis(down.labels, ROOM.rows), autorange: "reversed" }),
    },
  };
}
