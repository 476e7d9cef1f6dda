import type { Data, Shape } from "plotly.js";
import { axis, type Figure, type Palette } from "../charts/figure";
import { numbers, type Series } from "../tables";
import type { Boundary, Profile } from "./preview";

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
  const { spot, barriers, spots, today, atExpiry } = profile;
  const hovertemplate = "%{y:.5~g}";
  return {
    data: [
      {
        name: "Payoff",
        x: spots,
        y: atExpiry,
        mode: "lines",
        line: { color: palette.muted, width: 1.2 },
        hovertemplate,
      },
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

export function isEverExercised({ times, lower, upper }: Boundary): boolean {
  return times.slice(0, -1).some((_, i) => lower[i] !== null || upper[i] !== null);
}

export function drawBoundary({ times, lower, upper }: Boundary, palette: Palette): Figure {
  const edge = (name: string, y: Series): Data[] =>
    numbers(y).length === 0
      ? []
      : [
          {
            name,
            x: times,
            y,
            mode: "lines",
            line: { color: palette.second, width: 2 },
            hovertemplate: "%{y:.5~g}",
          },
        ];
  return {
    data: [...edge("Exercise at or below", upper), ...edge("Exercise at or above", lower)],
    layout: {
      showlegend: true,
      hovermode: "x unified",
      xaxis: axis(palette, "Years from today", { hoverformat: ".3~f" }),
      yaxis: axis(palette, "Spot"),
    },
  };
}
