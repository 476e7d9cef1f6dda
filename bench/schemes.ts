/** The named schemes: what a node costs for each step, and whether that holds on grids ten times the size. */
import { BSPRICE, FDPRICE } from "../functions/node";
import { nudged } from "./cases";
import { bestOf, printTable, showError, showTime } from "./measure";

const SPACESTEPS = 2000;
const TIMESTEPS = 800;
const SCHEMES = [
  "implicit",
  "cn",
  "rannacher",
  "tpfa",
  "fitted",
  "keller-box; damping=2",
  "compact",
  "tr-bdf2",
  "fourth-order",
];

/** BENCHOP's European call, on a grid of the given size. */
async function row(
  scheme: string,
  spacesteps: number,
  timesteps: number,
): Promise<{ cells: string[]; nanoseconds: number }> {
  const settings = `scheme=${scheme}; spacesteps=${spacesteps}; timesteps=${timesteps}`;
  const priceAt = async (spot: number): Promise<number> =>
    Number((await FDPRICE("call", spot, 100, 1, 0.03, 0.15, 0, settings))[0][0]);
  const [[exact]] = await BSPRICE("call", 100, 100, 1, 0.03, 0.15);
  const error = Math.abs((await priceAt(100)) - Number(exact));
  const milliseconds = await bestOf((call) => priceAt(nudged(100, call)));
  const nanoseconds = (1e6 * milliseconds) / (spacesteps * timesteps);
  return {
    nanoseconds,
    cells: [
      scheme,
      `${spacesteps} × ${timesteps}`,
      showTime(milliseconds),
      nanoseconds.toFixed(1),
      showError(error),
    ],
  };
}

export async function schemesSection(): Promise<void> {
  const header = ["scheme", "grid", "time", "ns a node-step", "error"];
  const rows: string[][] = [];
  for (const scheme of SCHEMES) rows.push((await row(scheme, SPACESTEPS, TIMESTEPS)).cells);
  printTable("Named schemes (to reach: under 15 ns for a tridiagonal scheme)", header, rows);

  const sizes = [];
  for (const [inSpace, inTime] of [
    [1, 1],
    [10, 1],
    [1, 10],
  ])
    sizes.push(await row("rannacher", inSpace * SPACESTEPS, inTime * TIMESTEPS));
  const base = sizes[0].nanoseconds;
  printTable(
    "Time against the size of the grid (linear if the ratio stays near 1)",
    [...header, "ratio"],
    sizes.map(({ cells, nanoseconds }) => [...cells, (nanoseconds / base).toFixed(2)]),
  );
}
