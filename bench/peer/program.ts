/** Builds and runs the C++ programs in this folder. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import type { Case } from "../cases";

export interface PeerRun {
  /** In milliseconds, for all the cases. */
  readonly time: number;
  readonly results: readonly number[];
}

/** `job` is the program's command line. */
export type Peer = (job: string, cases: readonly Case[]) => PeerRun;

function run(program: string, job: string, cases: readonly Case[]): PeerRun {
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
  const { status, stdout, stderr } = spawnSync(program, job.split(" "), {
    input: rows.join("\n"),
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`QuantLib failed on "${job}": ${stderr}`);
  const [time, ...results] = stdout.split(" ").map(Number);
  return { time, results };
}

/** null, having said why, where the program cannot be built. */
export function buildPeer(name = "quantlib"): Peer | null {
  const source = `bench/peer/${name}.cpp`;
  const program = `.cache/${name}-peer`;
  const peer: Peer = (job, cases) => run(program, job, cases);
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs) return peer;
  mkdirSync(".cache", { recursive: true });
  console.log(`Building ${source}…`);
  const { status, stderr, error } = spawnSync(
    "c++",
    ["-O2", "-std=c++17", source, "-lQuantLib", "-o", program],
    { encoding: "utf8" },
  );
  if (status === 0) return peer;
  const reason = error?.message ?? stderr.split("\n").find((line) => /error|cannot find/.test(line));
  console.log(`QuantLib is not available (${reason}), so only our side is shown.`);
  console.log("On Debian or Ubuntu: sudo apt-get install g++ libquantlib0-dev");
  return null;
}
