import type { Data, Shape } from "plotly.js";
import { axis, type Figure, type Palette } from "../charts/figure";
import { numbers, type Series } from "../tables";
import { tenor } from "../text";
import type { Boundary, Outcomes, Profile } from "./preview";

function upright(x: number, name: string, color: string, showlegend = true): Partial<Shape> {
  const line = { color, width: 1, dash: "dot" } as const;
  return { type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1, line, name, showlegend };
}

/** The spots at which to exercise today, as a band. */
function exerciseBand({ boundary, spots }: Profile, palette: Palette): Partial<Shape>[] {
  if (boundary?.times[0] !== 0 || (boundary.lower[0] === null && boundary.upper[0] === null)) return [];
  const x0 = Math.max(boundary.lower[0] ?? 0, spots[0]);
  const x1 = Math.min(boundary.upper[0] ?? Infinity, spots[spots.length - 1]);
  if (x0 >= x1) return [];
  const look = { fillcolor: palette.wash, line: { width: 0 }, layer: "below" } as const;
  return [{ type: "rect", x0, x1, yref: "paper", y0: 0, y1: 1, ...look, name: "Exercise", showlegend: true }];
}

export function drawProfile(profile: Profile, palette: Palette): Figure {
  const { spot, barriers, spots, today, payoff } = profile;
  const hovertemplate = "%{y:.5~g}";
  const atExpiry = ({ spots: x, values: y }: NonNullable<Profile["payoff"]>): Data => ({
    name: "Payoff",
    x,
    y,
    mode: "lines",
    line: { color: palette.muted, width: 1.2 },
    hovertemplate,
  });
  return {
    data: [
      ...(payoff ? [atExpiry(payoff)] : []),
      {
        name: "Value",
        x: spots,
        y: today,
        mode: "lines",
        line: { color: palette.main, width: 2.2 },
        hovertemplate,
      },
    ],
    layout: {
      showlegend: true,
      hovermode: "x unified",
      xaxis: axis(palette, "Spot", { hoverformat: ".5~g", range: [spots[0], spots[spots.length - 1]] }),
      yaxis: axis(palette, ""),
      shapes: [
        ...exerciseBand(profile, palette),
        upright(spot, "Spot", palette.text, false),
        ...barriers.map((level, i) => upright(level, "Barrier", palette.alarm, i === 0)),
      ],
    },
  };
}

/** Before a dividend a put's boundary falls almost to 0, where it would flatten the part that matters. */
const REACH = 3;

function inReach({ spot, strike }: Boundary, levels: Series): Series {
  const [low, high] = [Math.min(spot, strike) / REACH, Math.max(spot, strike) * REACH];
  return levels.map((level) => (level !== null && level > low && level < high ? level : null));
}

export function isEverExercised(boundary: Boundary): boolean {
  const { lower, upper } = boundary;
  const isEverywhere = (i: number): boolean =>
    lower[i] !== null && upper[i] !== null && lower[i] < boundary.spot && boundary.spot < upper[i];
  const [from, to] = [inReach(boundary, lower), inReach(boundary, upper)];
  return boundary.times.slice(0, -1).some((_, i) => from[i] !== null || to[i] !== null || isEverywhere(i));
}

/** The stretches of time over which `levels` has values, as lists of indices. */
function stretches(levels: Series): number[][] {
  const found: number[][] = [];
  levels.forEach((level, i) => {
    if (level === null) return;
    if (i > 0 && levels[i - 1] !== null) found[found.length - 1].push(i);
    else found.push([i]);
  });
  return found;
}

/** The region is shaded. A moment at which alone to exercise, as just before a dividend, is a marker on a line. */
export function drawBoundary(boundary: Boundary, palette: Palette): Figure {
  const { times, spot, strike } = boundary;
  const [lower, upper] = [inReach(boundary, boundary.lower), inReach(boundary, boundary.upper)];
  const shown = [spot, strike, ...numbers(lower), ...numbers(upper)];
  const margin = 0.15 * (Math.max(...shown) - Math.min(...shown)) + 0.01 * spot;
  const [floor, ceiling] = [Math.min(...shown) - margin, Math.max(...shown) + margin];
  const edge = (name: string, y: Series, symbol: "triangle-up" | "triangle-down"): Data[] => {
    const alone = stretches(y)
      .filter(({ length }) => length === 1)
      .flat();
    const marker = {
      symbol,
      color: palette.second,
      opacity: 1,
      line: { width: 0 },
      size: y.map((_, i) => (alone.includes(i) ? 10 : 0)),
    };
    const line = { color: palette.second, width: 2 };
    const mode = alone.length > 0 ? "lines+markers" : "lines";
    return numbers(y).length === 0
      ? []
      : [{ name, x: times, y, mode, line, marker, hovertemplate: "%{y:.5~g}" }];
  };
  const regions = stretches(times.map((_, i) => upper[i] ?? lower[i])).map((stretch): Data => {
    const back = [...stretch].reverse();
    return {
      x: [...stretch, ...back].map((i) => times[i]),
      y: [...stretch.map((i) => upper[i] ?? ceiling), ...back.map((i) => lower[i] ?? floor)],
      mode: "lines",
      fill: "toself",
      fillcolor: palette.wash,
      line: { color: palette.second, width: stretch.length === 1 ? 2 : 0 },
      hoverinfo: "skip",
      showlegend: false,
    };
  });
  const line = { color: palette.text, width: 1, dash: "dot" } as const;
  const end = times[times.length - 1];
  // Two long names would stack in a narrow pane, and leave the chart no height.
  const hasBoth = numbers(lower).length > 0 && numbers(upper).length > 0;
  const at = hasBoth ? "At" : "Exercise at";
  return {
    data: [
      ...edge(`${at} or below`, upper, "triangle-down"),
      ...edge(`${at} or above`, lower, "triangle-up"),
      ...regions,
    ],
    layout: {
      showlegend: true,
      hovermode: "x unified",
      xaxis: axis(palette, "Years from today", { hoverformat: ".3~f", range: [0, 1.02 * end] }),
      yaxis: axis(palette, "", { range: [floor, ceiling] }),
      shapes: [
        {
          type: "line",
          xref: "paper",
          x0: 0,
          x1: 1,
          y0: spot,
          y1: spot,
          line,
          name: "Spot",
          showlegend: !hasBoth,
        },
      ],
    },
  };
}

export function drawOutcomes({ times, called, coupon, loss }: Outcomes, palette: Palette): Figure {
  const x = times.map(tenor);
  const hovertemplate = "%{y:.1%}";
  return {
    data: [
      { type: "bar", name: "Called", x, y: called, marker: { color: palette.main }, hovertemplate },
      { type: "bar", name: "Loss", x, y: loss, marker: { color: palette.alarm }, hovertemplate },
      {
        name: "Coupon",
        x,
        y: coupon,
        mode: "lines+markers",
        line: { color: palette.third, width: 1.5 },
        marker: { size: 5 },
        hovertemplate,
      },
    ],
    layout: {
      barmode: "stack",
      hovermode: "x unified",
      xaxis: axis(palette, "", { type: "category", showgrid: false, nticks: 8, tickangle: 0 }),
      yaxis: axis(palette, "", { tickformat: ".0%", rangemode: "tozero" }),
    },
  };
}
