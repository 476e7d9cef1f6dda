/** The part of the browser benchmark that runs in the add-in's page. Each function is sent there as text. */

export type Work = "calls" | "book";

export interface Timing {
  readonly first: number;
  /** The same arguments again, from the cache. */
  readonly again: number;
  /** The longest that a 4 ms timer had to wait, during both. */
  readonly longestGap: number;
}

type Implementation = (...args: unknown[]) => Promise<unknown[][]>;

declare const associated: Record<string, Implementation>;

/** Microsoft's runtime holds results back for up to half a second, so the clock stops before it. */
export function standInForOffice(workers: number): void {
  const functions: Record<string, Implementation> = {};
  Object.defineProperty(navigator, "hardwareConcurrency", { value: workers });
  Object.assign(window, {
    associated: functions,
    Office: { onReady: () => undefined },
    CustomFunctions: { associate: (id: string, run: Implementation) => (functions[id] = run) },
  });
}

/** Prices `count` American options that no other `round` has, as one book or as a call each. */
export async function recalculate([work, count, round]: [Work, number, number]): Promise<Timing> {
  const spread = (i: number, step: number, low: number, high: number): number =>
    low + (high - low) * ((i * step) % 1);
  const columns = [
    (i: number) => (i % 2 ? "american put" : "american call"),
    () => 100 + round / 64,
    (i: number) => spread(i, 0.618034, 80, 120),
    (i: number) => spread(i, 0.414214, 0.1, 2),
    () => 0.04,
    (i: number) => spread(i, 0.732051, 0.15, 0.5),
    () => 0.02,
  ];
  const indices = Array.from({ length: count }, (_, i) => i);
  const calls =
    work === "calls"
      ? indices.map((i) => columns.map((cell) => [[cell(i)]]))
      : [columns.map((cell) => (cell.length === 0 ? [[cell(0)]] : indices.map((i) => [cell(i)])))];
  const pause = (): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, 20));
  await pause();

  let [longestGap, lastTick] = [0, performance.now()];
  const ticker = setInterval(() => {
    longestGap = Math.max(longestGap, performance.now() - lastTick);
    lastTick = performance.now();
  }, 4);
  const time = async (): Promise<number> => {
    const start = performance.now();
    const tables = await Promise.all(
      calls.map((args) => associated.FDPRICE(...args, null, null, null, null, { address: "Sheet1!A1" })),
    );
    const elapsed = performance.now() - start;
    await pause();
    if (!tables.every((table) => table.every(([price]) => typeof price === "number"))) {
      throw new Error("An option was not priced.");
    }
    return elapsed;
  };
  const [first, again] = [await time(), await time()];
  clearInterval(ticker);
  return { first, again, longestGap };
}
