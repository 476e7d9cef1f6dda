/** What the settings do to the current contract: where the nodes fall, and how the price converges. */
import type { Data } from "plotly.js";
import { readOptions } from "../../functions/settings/read";
import { axis, type Figure, type Palette } from "../charts/figure";
import type { Call } from "../hooks/use-calculation";
import type { Form } from "../inputs/form";
import { levelOf, optionArguments } from "../price/contract";
import { solverNodes } from "../price/preview";
import { complete, firstFailure, numbers, type Series, series } from "../tables";

const STEPS = [20, 40, 80, 160, 320];

export interface Nodes {
  readonly spots: number[];
  readonly strikes: number[];
}

export async function calculateNodes(form: Form, call: Call): Promise<Nodes> {
  return { spots: await solverNodes(form, call), strikes: levelOf(form, "strike") };
}

export function drawNodes({ spots, strikes }: Nodes, palette: Palette): Figure {
  const gaps = spots.slice(1).map((spot, i) => spot - spots[i]);
  const data: Data[] = [
    {
      name: "Spacing",
      x: gaps.map((gap, i) => spots[i] + gap / 2),
      y: gaps,
      mode: "lines",
      line: { color: palette.main, width: 2 },
      hovertemplate: "%{y:.4~g} near %{x:.5~g}<extra></extra>",
    },
    {
      name: "Nodes",
      x: spots,
      y: spots.map(() => 0),
      mode: "markers",
      marker: { symbol: "line-ns-open", size: 12, color: palette.text, line: { width: 0.6 } },
      hovertemplate: "%{x:.6~g}<extra></extra>",
    },
  ];
  const line = { color: palette.second, width: 1, dash: "dot" } as const;
  const shapes = strikes.map(
    (x) =>
      ({
        type: "line",
        x0: x,
        x1: x,
        yref: "paper",
        y0: 0,
        y1: 1,
        line,
        name: "Strike",
        showlegend: true,
      }) as const,
  );
  return { data, layout: { xaxis: axis(palette, "Spot"), yaxis: axis(palette, ""), shapes } };
}

export interface Convergence {
  readonly steps: Series;
  readonly errors: Series;
  /** Between the two finest grids. */
  readonly order?: number;
  /** Which steps were varied. */
  readonly varied: string;
  /** Why some of the grids gave no price. */
  readonly failure?: string;
}

export async function calculateConvergence(form: Form, call: Call): Promise<Convergence> {
  // As many time steps as space steps would make the explicit scheme unstable. It picks its own for each grid.
  const explicit = readOptions(form.settings).get("scheme") === "explicit";
  const option = optionArguments(form, undefined, explicit ? { timesteps: "default" } : {});
  const table = await call("FDCONVERGE", explicit ? "space" : "both", [STEPS], ...option);
  const errors = series(table, "error");
  if (numbers(errors).length === 0) complete(table);
  return {
    steps: series(table, "steps"),
    errors: errors.map((error) => (error ? Math.abs(error) : null)),
    order: numbers(series(table, "order")).at(-1),
    varied: explicit ? "Steps in space" : "Steps in space and in time",
    failure: firstFailure(table),
  };
}

export function drawConvergence({ steps, errors, varied }: Convergence, palette: Palette): Figure {
  const first = errors.findIndex((error) => error !== null);
  const guide = (name: string, order: number, dash: "dot" | "dash"): Data => ({
    name,
    x: steps,
    y: steps.map((count) => errors[first]! * (steps[first]! / count!) ** order),
    mode: "lines",
    line: { color: palette.muted, width: 1, dash },
    hoverinfo: "skip",
  });
  const measured: Data = {
    name: "Error",
    x: steps,
    y: errors,
    mode: "lines+markers",
    line: { color: palette.main, width: 2 },
    hovertemplate: "%{y:.2e} at %{x} steps<extra></extra>",
  };
  return {
    data: [measured, guide("Order 1", 1, "dot"), guide("Order 2", 2, "dash")],
    layout: {
      xaxis: axis(palette, varied, { type: "log", tickvals: STEPS }),
      yaxis: axis(palette, "", { type: "log", dtick: 1, tickformat: ".0e" }),
    },
  };
}
