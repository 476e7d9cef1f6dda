/** Builds and runs quantlib.cpp. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import type { Case } from "../cases";

const SOURCE = "bench/peer/quantlib.cpp";
const PROGRAM = ".cache/quantlib-peer";

export interface PeerRun {
  /** In milliseconds, for all the cases. */
  readonly time: number;
  readonly results: readonly number[];
}

/** `job` is the program's command line. */
export type Peer = (job: string, cases: readonly Case[]) => PeerRun;

function run(job: string, cases: readonly Case[]): PeerRun {
  // The program has BENCHOP's local vol built in, and sizes its grid with the 15% that it rises from.
  const rows = cases.map((one) =>
    [
      one.type === "call" ? 1 : -1,
      one.spot,
      one.strike,
      one.expiry,
      one.rate,
      one.yield,
      typeof one.vol === "number" ? one.vol : 0.15,
      one.price,
    ].join(" "),
  );
  const { status, stdout, stderr } = spawnSync(PROGRAM, job.split(" "), {
    input: rows.join("\n"),
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`QuantLib failed on "${job}": ${stderr}`);
  const [time, ...results] = stdout.split(" ").map(Number);
  return { time, results };
}

/** null, having said why, where the program cannot be built. */
export function buildPeer(): Peer | null {
  if (existsSync(PROGRAM) && statSync(PROGRAM).mtimeMs > statSync(SOURCE).mtimeMs) return run;
  mkdirSync(".cache", { recursive: true });
  console.log("Building the QuantLib program…");
  const { status, stderr, error } = spawnSync(
    "c++",
    ["-O2", "-std=c++17", SOURCE, "-lQuantLib", "-o", PROGRAM],
    { encoding: "utf8" },
  );
  if (status === 0) return run;
  const reason = error?.message ?? stderr.split("\n").find((line) => /error|cannot find/.test(line));
  console.log(`QuantLib is not available (${reason}), so only our side is shown.`);
  console.log("On Debian or Ubuntu: sudo apt-get install g++ libquantlib0-dev");
  return null;
}
