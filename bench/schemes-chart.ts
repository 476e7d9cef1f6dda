/** Draws the chart of docs/schemes.md from a real run. That page gives the command. */
import { writeFileSync } from "node:fs";
import { BSPRICE, FDPRICE } from "../functions/node";
import { logLogChart, type Series } from "./schemes-svg";

/** BENCHOP's European call. The worst of three spots is taken, so that no error passes through zero by luck. */
const SPOTS = [90, 100, 110];
const SIZES = [25, 50, 100, 200, 400, 800];
/** Each point is the fastest single call in this time, which other work on the machine hardly disturbs. */
const MILLISECONDS_A_POINT = 600;

interface Contender {
  readonly label: string;
  readonly colour: string;
  readonly dashed?: boolean;
  readonly settings: readonly string[];
}

function square(scheme: string): string[] {
  return SIZES.map((steps) => `scheme=${scheme}; align=node; spacesteps=${steps}; timesteps=${steps}`);
}

const CONTENDERS: readonly Contender[] = [
  { label: "tpfa", colour: "#8c564b", settings: square("tpfa") },
  { label: "implicit", colour: "#d55e00", settings: square("implicit") },
  { label: "fitted", colour: "#d55e00", dashed: true, settings: square("fitted") },
  {
    label: "explicit (its own steps)",
    colour: "#e69f00",
    settings: SIZES.map((steps) => `scheme=explicit; align=node; spacesteps=${steps}`),
  },
  { label: "crank-nicolson", colour: "#0072b2", settings: square("cn") },
  { label: "rannacher", colour: "#56b4e9", dashed: true, settings: square("rannacher") },
  { label: "tr-bdf2", colour: "#0072b2", dashed: true, settings: square("tr-bdf2") },
  { label: "keller-box (damping=2)", colour: "#cc79a7", settings: square("keller-box; damping=2") },
  {
    label: "compact (sinh, damping=2)",
    colour: "#009e73",
    dashed: true,
    settings: square("compact; grid=sinh; damping=2"),
  },
  { label: "fourth-order", colour: "#009e73", settings: square("fourth-order") },
  {
    label: "auto (tolerance 1e-4 to 1e-9)",
    colour: "#000000",
    settings: [4, 6, 8, 9].map((digits) => `tolerance=1e-${digits}`),
  },
];

async function measure(settings: string): Promise<{ x: number; y: number }> {
  const [prices] = await FDPRICE("call", [SPOTS], 100, 1, 0.03, 0.15, 0, settings);
  const [exact] = await BSPRICE("call", [SPOTS], 100, 1, 0.03, 0.15);
  const error = Math.max(...prices.map((price, i) => Math.abs(Number(price) - Number(exact[i]))));
  let time = Infinity;
  const end = performance.now() + MILLISECONDS_A_POINT;
  for (let call = 0; performance.now() < end; call++) {
    const start = performance.now();
    await FDPRICE("call", 100 + call * 1e-9, 100, 1, 0.03, 0.15, 0, settings);
    time = Math.min(time, performance.now() - start);
  }
  return { x: time, y: error };
}

// A first pass lets the JavaScript engine optimise every scheme before any is timed.
for (const { settings } of CONTENDERS) await measure(settings[1]);

const series: Series[] = [];
for (const { settings, ...style } of CONTENDERS) {
  const points = [];
  for (const text of settings) points.push(await measure(text));
  series.push({ ...style, points });
}
const labels = {
  title: "Error against time, for a one-year European call",
  x: "milliseconds for one price",
  y: "absolute error",
};
writeFileSync("docs/images/schemes.svg", logLogChart(labels, series));
