/** Timing and printing for the benchmark's sections. */

/** A round is long enough to include garbage collections, and short enough to fit between other loads. */
const ROUND_MS = 20;
const TOTAL_MS = 600;
const LEAST_ROUNDS = 4;
const TURNS = 5;

let call = 0;

/**
 * The time of one call of `work`, in milliseconds: the mean over the best of many rounds, which is a warm one.
 * `work` is given a count that never repeats, with which it can make inputs that no cache has seen.
 */
export async function bestOf(work: (call: number) => unknown): Promise<number> {
  let best = Infinity;
  for (let round = 0, total = 0; round < LEAST_ROUNDS || total < TOTAL_MS; round++) {
    const first = call;
    const start = performance.now();
    let elapsed: number;
    do {
      await work(call++);
      elapsed = performance.now() - start;
    } while (elapsed < ROUND_MS);
    total += elapsed;
    best = Math.min(best, elapsed / (call - first));
  }
  return best;
}

/** The best of each measurement. They take turns, so that a spell of load on the machine meets them all. */
export async function inTurns<T extends { readonly time: number }>(
  measurements: readonly (() => T | Promise<T>)[],
): Promise<T[]> {
  const best: T[] = [];
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [i, measure] of measurements.entries()) {
      const measured = await measure();
      if (turn === 0 || measured.time < best[i].time) best[i] = measured;
    }
  }
  return best;
}

export function showTime(milliseconds: number): string {
  const digits = (value: number): number => Number(value.toPrecision(3));
  if (milliseconds < 1) return `${digits(milliseconds * 1000)} µs`;
  return milliseconds < 1000 ? `${digits(milliseconds)} ms` : `${digits(milliseconds / 1000)} s`;
}

export function showError(error: number): string {
  return error.toExponential(1);
}

/** Prints a Markdown table, so that it can be pasted into the docs. */
export function printTable(
  title: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
): void {
  const widths = header.map((name, column) =>
    Math.max(name.length, ...rows.map((row) => row[column].length)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  console.log(["", `## ${title}`, "", line(header), line(rule), ...rows.map(line)].join("\n"));
}

export function showRatio(ratio: number): string {
  return `${Number(ratio.toPrecision(ratio < 100 ? 2 : 3))}×`;
}
