/** Prices under a table that was fitted to a real chain: beside QuantLib, and beside our own simpler work. */
import type { Table } from "../functions/cells/values";
import { DUPIREGRID, FDGREEKS, FDPRICE } from "../functions/node";
import { fittedSurfaces } from "../test/support/reference";
import { nudged, numbersOf } from "./cases";
import { bestOf, inTurns, printTable, showError, showRatio, showTime } from "./measure";
import type { Measured } from "./ours";
import { buildPeer, type Peer } from "./peer/program";

const { spot: SPOT, vol: TABLE } = fittedSurfaces()["spx-2011"];
export const RATE = 0.04;
const YIELD = 0.01;
const FLAT_VOL = 0.2;
/** QuantLib sizes its grid with this vol. */
const MESH_VOL = 0.4;
const BARRIER = 0.8 * SPOT;
/** The prices that errors are measured from. */
const FINE = "tolerance=1e-8";

let tables = 0;

/** A table that has not been read before, so that our time includes reading it, as QuantLib's includes its set-up. */
function unseenTable(): typeof TABLE {
  const [header, [level, first, ...vols], ...rows] = TABLE;
  return [header, [level, nudged(Number(first), ++tables), ...vols], ...rows];
}

/** Some work, and the scale of each number that it returns. */
interface Work {
  run(spot: number, settings: string | null): Promise<Table>;
  readonly scales?: readonly number[];
  /** Picks out the numbers to check. By default they are all the cells. */
  checked?(table: Table): Table;
}

function option(type: string, barrier?: number, terms?: string, flatVol?: number): Work {
  return {
    run: (spot, settings) =>
      FDPRICE(type, spot, SPOT, 1, RATE, flatVol ?? unseenTable(), YIELD, settings, barrier, null, terms),
  };
}

const BOOK_SIZE = 200;
const BOOK_PARTS = [
  ["american put", null],
  ["down-and-in put", 0.75 * SPOT],
  ["digital call", null],
  ["up-and-out call", 1.25 * SPOT],
] as const;

function column<T>(at: (row: number) => T): T[][] {
  return Array.from({ length: BOOK_SIZE }, (_, row) => [at(row)]);
}

/** Strikes and expiries step by irrational shares of their ranges, which spreads them evenly over every part. */
export const BOOK = {
  types: column((row) => BOOK_PARTS[row % 4][0]),
  strikes: column((row) => SPOT * (0.85 + 0.3 * ((row * Math.SQRT2) % 1))),
  expiries: column((row) => 0.1 + 1.9 * ((row * Math.sqrt(3)) % 1)),
  barriers: column((row) => BOOK_PARTS[row % 4][1]),
};

function book(calculate: typeof FDPRICE): Work {
  const { types, strikes, expiries, barriers } = BOOK;
  return {
    run: (spot, settings) =>
      calculate(types, spot, strikes, expiries, RATE, unseenTable(), YIELD, settings, barriers),
    scales: types.map(([type], row) => (type === "digital call" ? 1 : Math.max(SPOT, strikes[row][0]))),
    checked: (table) => table.slice(-BOOK_SIZE).map(([price]) => [price]),
  };
}

const STRIKES = Array.from({ length: 100 }, (_, i) => [(SPOT * (50 + i)) / 100]);
const EXPIRIES = [Array.from({ length: 20 }, (_, i) => (i + 1) / 20)];

function grid(output: string): Work {
  return {
    run: (spot, settings) =>
      DUPIREGRID(spot, STRIKES, EXPIRIES, RATE, unseenTable(), YIELD, settings, output),
    checked: (table) => table.slice(1).map((row) => row.slice(1)),
  };
}

type Side = () => Measured | Promise<Measured>;

async function finePrices({ run }: Work): Promise<number[]> {
  return numbersOf(await run(SPOT, FINE));
}

/** With no `truth`, the error is not a number. */
function ours({ run, scales, checked = (table) => table }: Work, truth: readonly number[] | null): Side {
  return async () => {
    let table: Table = [];
    const time = await bestOf(async (call) => (table = await run(nudged(SPOT, call), null)));
    if (!truth) return { time, error: NaN };
    const misses = numbersOf(checked(table)).map(
      (price, i) => Math.abs(price - truth[i]) / (scales?.[i] ?? SPOT),
    );
    return { time, error: Math.max(...misses) };
  };
}

/** QuantLib's time for `count` of one put. */
function theirs(peer: Peer | null, contract: string | number, price: number, count = 1): Side | null {
  const [[, ...times], ...rows] = TABLE;
  const job = ["table", contract, times.length, ...times, ...rows.flat()].join(" ");
  const put = {
    type: "put",
    spot: SPOT,
    strike: SPOT,
    expiry: 1,
    rate: RATE,
    yield: YIELD,
    vol: MESH_VOL,
    price,
  } as const;
  return (
    peer &&
    (() => {
      const { time, results } = peer(job, [put]);
      return { time: count * time, error: Math.abs(results[0] - price) / SPOT };
    })
  );
}

interface Job {
  readonly name: string;
  readonly own: Side;
  readonly against: string;
  readonly other: Side | null;
  /** How many times faster than the other we mean to be, or how many times as long we may take. */
  readonly goal: { faster: number } | { within: number };
}

async function allJobs(peer: Peer | null): Promise<Job[]> {
  const besidePeer = async (name: string, work: Work, contract: string | number): Promise<Job> => {
    const truth = await finePrices(work);
    return {
      name,
      own: ours(work, truth),
      against: "QuantLib",
      other: theirs(peer, contract, truth[0]),
      goal: { faster: 2 },
    };
  };
  const [put] = await finePrices(option("put"));
  const daily = option("down-and-in put", BARRIER, "monitoring=daily");
  const flatDaily = option("down-and-in put", BARRIER, "monitoring=daily", FLAT_VOL);
  const bookPrices = await finePrices(book(FDPRICE));
  const prices = ours(book(FDPRICE), bookPrices);
  const backward = numbersOf(await FDPRICE("call", SPOT, STRIKES, EXPIRIES, RATE, TABLE, YIELD, FINE));
  const calls = ours(grid("call"), backward);
  return [
    await besidePeer("European put", option("put"), "european"),
    await besidePeer("American put", option("american put"), "american"),
    await besidePeer("Down-and-in put at 80%", option("down-and-in put", BARRIER), BARRIER),
    {
      name: "The same, monitored daily",
      own: ours(daily, await finePrices(daily)),
      against: "a flat vol",
      other: ours(flatDaily, await finePrices(flatDaily)),
      goal: { within: 2.5 },
    },
    {
      name: `A book of ${BOOK_SIZE}`,
      own: prices,
      against: `${BOOK_SIZE} QuantLib puts`,
      other: theirs(peer, "european", put, BOOK_SIZE),
      goal: { faster: 4 },
    },
    {
      name: "FDGREEKS on that book",
      own: ours(book(FDGREEKS), bookPrices),
      against: "FDPRICE",
      other: prices,
      goal: { within: 5 },
    },
    {
      name: "DUPIREGRID, 100 × 20 calls",
      own: calls,
      against: "10 QuantLib puts",
      other: theirs(peer, "european", put, 10),
      goal: { faster: 1 },
    },
    {
      name: "The same as implied vols",
      own: ours(grid("implied"), null),
      against: "the calls",
      other: calls,
      goal: { within: 4 },
    },
  ];
}

function showMeasured({ time, error }: Measured): string[] {
  return [showTime(time), Number.isNaN(error) ? "" : showError(error)];
}

function showOutcome({ goal }: Job, own: Measured, other: Measured): string[] {
  const ratio = other.time / own.time;
  return "faster" in goal
    ? [`${showRatio(ratio)} faster`, `${showRatio(goal.faster)}${ratio < goal.faster ? ", missed" : ""}`]
    : [
        `${showRatio(1 / ratio)} as long`,
        `at most ${showRatio(goal.within)}${1 / ratio > goal.within ? ", missed" : ""}`,
      ];
}

export async function fittedSection(): Promise<void> {
  const rows: string[][] = [];
  for (const job of await allJobs(buildPeer())) {
    const [own, other] = await inTurns(job.other ? [job.own, job.other] : [job.own]);
    const comparison = job.other
      ? [...showMeasured(other), ...showOutcome(job, own, other)]
      : ["", "", "", ""];
    rows.push([job.name, ...showMeasured(own), job.against, ...comparison]);
  }
  printTable(
    "Under the table fitted to SPX 2011",
    ["Job", "Our time", "Our error", "Against", "Its time", "Its error", "Ours is", "Goal"],
    rows,
  );
}
