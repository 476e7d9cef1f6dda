/** Windows, Asians, lookbacks and autocalls: their accuracy, and their time beside the usual ways to price them. */
import { FDGREEK, FDPRICE } from "../functions/node";
import { PATH_FILES, pathCases, pathScale, type PathCase } from "../test/src/backward/layers/cases";
import { fittedSurfaces } from "../test/support/reference";
import { nudged, numbersOf } from "./cases";
import { bestOf, inTurns, printTable, showError, showRatio, showTime } from "./measure";
import type { Measured } from "./ours";
import { buildPeer, type Peer } from "./peer/program";

/** The standard error to which Monte Carlo's time is scaled, as a share of the payout. */
const SIMULATION_ERROR = 1e-4;

type Side = () => Measured | Promise<Measured>;
type Priced = Pick<PathCase, "call" | "price">;

function ours({ call, price }: Priced): Side {
  const [type, spot, ...rest] = call;
  return async () => {
    let found = NaN;
    const time = await bestOf(async (count) => {
      [found] = numbersOf(await FDPRICE(type, nudged(Number(spot), count), ...rest));
    });
    return { time, error: Math.abs(found - price) };
  };
}

function byQuantLib(peer: Peer, { price }: Priced): Side {
  return () => {
    const { time, results } = peer("asian", []);
    return { time, error: Math.abs(results[0] - price) };
  };
}

function bySimulation(peer: Peer, { price }: Priced): Side {
  return () => {
    const { time, results } = peer("autocall", []);
    const [mean, standardError] = results;
    if (Math.abs(mean - price) > 4 * standardError)
      throw new Error(`Monte Carlo gives ${mean}, and not ${price}.`);
    return { time: time * (standardError / SIMULATION_ERROR) ** 2, error: SIMULATION_ERROR };
  };
}

/** Three years, with memory, on the SPX 2011 curves. Its price is our own, at a tenth of the tolerance. */
async function phoenix(monitoring: string, flatVol?: number): Promise<Priced> {
  const { spot, curves, vol } = fittedSurfaces()["spx-2011"];
  const terms = `observations=quarterly; trigger=100%; coupon=2%; coupon barrier=70%; memory=on; monitoring=${monitoring}`;
  const callWith = (settings: string | null): PathCase["call"] => [
    "phoenix",
    spot,
    spot,
    3,
    curves,
    flatVol ?? vol,
    curves,
    settings,
    "60%",
    null,
    terms,
  ];
  return { call: callWith(null), price: numbersOf(await FDPRICE(...callWith("tolerance=1e-7")))[0] };
}

async function speedTable(): Promise<void> {
  const peer = buildPeer("paths");
  const named = (file: string, id: string): PathCase =>
    pathCases(file).find((one) => one.id === id) as PathCase;
  const [asian, autocall] = [named("asian", "asian-01"), named("autocall", "autocall-19")];
  const jobs = [
    {
      name: "Monthly Asian call",
      own: ours(asian),
      against: "QuantLib",
      other: peer && byQuantLib(peer, asian),
      goal: 50,
    },
    {
      name: "Autocall, daily knock-in, local vol",
      own: ours(autocall),
      against: "Monte Carlo",
      other: peer && bySimulation(peer, autocall),
      goal: 300,
    },
  ];
  for (const monitoring of ["expiry", "continuous", "daily"]) {
    const [own, other] = [ours(await phoenix(monitoring)), ours(await phoenix(monitoring, 0.2))];
    jobs.push({
      name: `Phoenix on SPX 2011, monitoring=${monitoring}`,
      own,
      against: "a flat vol",
      other,
      goal: 1 / 3,
    });
  }

  const rows: string[][] = [];
  for (const { name, own, against, other, goal } of jobs) {
    const [mine, theirs] = await inTurns(other ? [own, other] : [own]);
    const cells = [name, showTime(mine.time), showError(mine.error), against];
    if (!other) {
      rows.push([...cells, "", "", "", ""]);
      continue;
    }
    const ratio = theirs.time / mine.time;
    const worded = (times: number): string =>
      goal > 1 ? `${showRatio(times)} faster` : `${showRatio(1 / times)} the time`;
    rows.push([
      ...cells,
      showTime(theirs.time),
      showError(theirs.error),
      worded(ratio),
      `${worded(goal)}${ratio < goal ? ", missed" : ""}`,
    ]);
  }
  const header = ["Job", "Our time", "Our error", "Against", "Its time", "Its error", "Ours is", "Goal"];
  printTable("Path-dependent contracts", header, rows);
}

async function accuracyTable(): Promise<void> {
  const rows: string[][] = [];
  for (const file of PATH_FILES) {
    const [misses, times]: number[][] = [[], []];
    let covered = 0;
    for (const one of pathCases(file)) {
      const start = performance.now();
      const [price, error] = numbersOf(await FDGREEK([["price", "error"]], ...one.call));
      times.push(performance.now() - start);
      const miss = Math.max(Math.abs(price - one.price) - one.accuracy, 0);
      misses.push(miss / pathScale(one));
      if (miss <= 2 * error) covered++;
    }
    times.sort((a, b) => a - b);
    const counts = [misses.length, misses.filter((miss) => miss <= 1e-6).length].map(String);
    const spent = [times[times.length >> 1], times[times.length - 1]].map(showTime);
    rows.push([file, ...counts, showError(Math.max(...misses)), String(covered), ...spent]);
  }
  const header = ["Set", "Cases", "Within 1e-6", "Worst", "Within twice error", "Median time", "Longest"];
  printTable("Path-dependent reference cases", header, rows);
}

export async function pathsSection(): Promise<void> {
  await speedTable();
  await accuracyTable();
}
