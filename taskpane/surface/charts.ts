import type { Data, LayoutAxis } from "plotly.js";
import { axis, type Figure, type Palette } from "../charts/figure";
import type { Heat } from "../charts/heat-map";
import { numbers } from "../tables";
import { tenor } from "../text";
import type { Smile } from "./fit";

export function drawSurface({ expiries, levels, values }: Heat, palette: Palette): Figure {
  const side = (text: string, more: Partial<LayoutAxis> = {}): Partial<LayoutAxis> => ({
    title: { text, font: { size: 12 } },
    tickfont: { size: 11 },
    gridcolor: palette.grid,
    nticks: 5,
    zeroline: false,
    showspikes: false,
    ...more,
  });
  const vols = numbers(values.flat());
  const [low, high] = [Math.min(...vols), Math.max(...vols)];
  // The floor lies below the lowest tick, which would otherwise run into the labels of the other axes.
  const floor = low - Math.max(0.25 * (high - low), 0.02);
  const tickvals = high - low < 0.01 ? [low] : [low, (low + high) / 2, high];
  const surface: Data = {
    type: "surface",
    x: [...expiries],
    y: [...levels],
    z: values,
    colorscale: palette.scale,
    showscale: false,
    hovertemplate: "Spot %{y:.5~g}, %{x:.2f} years: <b>%{z:.2%}</b><extra></extra>",
  };
  return {
    data: [surface],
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
  return { data: [model, ...quoteTraces(smile, palette)], layout: smileLayout(palette) };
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
