import type { Data, LayoutAxis } from "plotly.js";
import { axis, type Figure, type Palette } from "../charts/figure";
import { colourRange, type Heat } from "../charts/heat-map";
import { numbers, type Series, spread } from "../tables";
import { tenor } from "../text";
import type { Smile } from "./fit";

const POINTS_ACROSS = 41;

/** The mesh, drawn in to the spot's reach at each time, so that its edges are smooth. */
function withinReach({ expiries, levels, values, reach }: Heat): { x: unknown[]; y: unknown[]; z: Series[] } {
  if (!reach) return { x: [...expiries], y: [...levels], z: values };
  const step = levels[1] - levels[0];
  const y = spread(0, 1, POINTS_ACROSS).map((share) =>
    reach.map(([low, high]) => low + share * (high - low)),
  );
  const at = (level: number, j: number): number | null => {
    const i = Math.min(Math.max(Math.floor((level - levels[0]) / step), 0), levels.length - 2);
    const [below, above] = [values[i][j], values[i + 1][j]];
    return below === null || above === null ? null : below + ((above - below) * (level - levels[i])) / step;
  };
  return { x: y.map(() => expiries), y, z: y.map((row) => row.map(at)) };
}

export function drawSurface(heat: Heat, palette: Palette): Figure {
  const mesh = withinReach(heat);
  const [cmin, cmax] = colourRange(mesh.z);
  const side = (text: string, more: Partial<LayoutAxis> = {}): Partial<LayoutAxis> => ({
    title: { text, font: { size: 12 } },
    tickfont: { size: 11 },
    gridcolor: palette.grid,
    nticks: 5,
    zeroline: false,
    showspikes: false,
    ...more,
  });
  const vols = numbers(mesh.z.flat());
  const [low, high] = [Math.min(...vols), Math.max(...vols)];
  // The floor lies below the lowest tick, which would otherwise run into the labels of the other axes.
  const floor = low - Math.max(0.25 * (high - low), 0.02);
  const tickvals = high - low < 0.01 ? [low] : [low, (low + high) / 2, high];
  const surface = {
    type: "surface",
    ...mesh,
    cmin,
    cmax,
    colorscale: palette.scale,
    showscale: false,
    hovertemplate: "Spot %{y:.5~g}, %{x:.2f} years: <b>%{z:.2%}</b><extra></extra>",
  };
  return {
    data: [surface as Data],
    layout: {
      margin: { l: 0, r: 0, t: 0, b: 0 },
      // Keeps the user's point of view when the surface changes.
      uirevision: "kept",
      scene: {
        xaxis: side("Years"),
        yaxis: side("Spot"),
        zaxis: side("", { tickformat: ".1~%", tickvals, range: [floor, high + 0.01] }),
        aspectratio: { x: 1, y: 1, z: 0.65 },
        camera: { eye: { x: -1.5, y: 1.15, z: 0.6 }, center: { x: 0, y: 0, z: -0.17 } },
      },
    },
  };
}

/** The quotes as points, with their spreads, and a ring on each that allows an arbitrage. */
function quoteTraces({ strikes, market, bid, ask, flagged = [] }: Smile, palette: Palette): Data[] {
  if (!market) return [];
  const reach = (side: Smile["bid"]): number[] =>
    market.map((vol, i) => Math.abs((side?.[i] ?? vol ?? 0) - (vol ?? 0)));
  const marked = strikes.flatMap((strike, i) => (flagged.includes(strike) ? i : []));
  return [
    {
      name: "Quotes",
      x: [...strikes],
      y: market,
      mode: "markers",
      marker: { color: palette.text, size: strikes.length > 40 ? 3 : 6 },
      error_y: {
        type: "data",
        symmetric: false,
        array: reach(ask),
        arrayminus: reach(bid),
        width: 0,
        thickness: 1,
        color: palette.muted,
      },
    },
    {
      name: "Arbitrage",
      x: marked.map((i) => strikes[i]),
      y: marked.map((i) => market[i]),
      mode: "markers",
      marker: { color: palette.alarm, size: 11, symbol: "circle-open", line: { width: 2 } },
    },
  ];
}

function smileLayout(palette: Palette): Figure["layout"] {
  return {
    showlegend: true,
    hovermode: "x unified",
    xaxis: axis(palette, "Strike", { hoverformat: ".6~g" }),
    yaxis: axis(palette, "Implied vol", { tickformat: ".1~%", hoverformat: ".2%" }),
  };
}

export function drawSmile(smile: Smile, palette: Palette): Figure {
  const model: Data = {
    name: "Fit",
    x: [...smile.strikes],
    y: smile.model,
    mode: "lines",
    line: { color: palette.main, width: 2 },
  };
  const layout = smileLayout(palette);
  const { span, strikes, market = [] } = smile;
  if (span) {
    const isDrawn = (_: unknown, i: number): boolean => span[0] <= strikes[i] && strikes[i] <= span[1];
    const vols = numbers([...smile.model.filter(isDrawn), ...market.filter(isDrawn)]);
    const padded = (low: number, high: number, least: number): number[] => {
      const margin = Math.max(0.06 * (high - low), least);
      return [low - margin, high + margin];
    };
    layout.xaxis = { ...layout.xaxis, range: padded(span[0], span[1], 0) };
    layout.yaxis = { ...layout.yaxis, range: padded(Math.min(...vols), Math.max(...vols), 0.002) };
  }
  return { data: [model, ...quoteTraces(smile, palette)], layout };
}

export function drawSmiles(smiles: readonly Smile[], palette: Palette): Figure {
  const colours = [palette.second, palette.main, palette.third, palette.muted];
  const data = smiles.map(({ expiry, strikes, model }, i): Data => ({
    name: tenor(expiry),
    x: [...strikes],
    y: model,
    mode: "lines",
    line: { color: colours[i % colours.length], width: 1.8 },
  }));
  const vols = smiles.flatMap(({ model }) => model.filter((vol) => vol !== null));
  const layout = smileLayout(palette);
  return {
    data,
    layout: {
      ...layout,
      yaxis: { ...layout.yaxis, range: [Math.min(...vols) - 0.01, Math.max(...vols) + 0.01] },
    },
  };
}
