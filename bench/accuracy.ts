/** The default solver's errors on the reference prices. */
import { FDGREEK, type FDPRICE } from "../functions/node";
import {
  fittedOption,
  fittedScale,
  fittedSurfaces,
  optionOf,
  REFERENCE_FILES,
  referenceCases,
  scaleOf,
} from "../test/support/reference";
import { numbersOf } from "./cases";
import { printTable, showError } from "./measure";

interface Known {
  readonly option: Parameters<typeof FDPRICE>;
  readonly scale: number;
  readonly price: number;
  readonly accuracy: number;
}

async function rowOf(name: string, cases: readonly Known[]): Promise<string[]> {
  let [within, honest, worst] = [0, 0, 0];
  for (const one of cases) {
    const [price, error] = numbersOf(await FDGREEK([["price", "error"]], ...one.option));
    const miss = Math.max(Math.abs(price - one.price) - one.accuracy, 0);
    if (miss <= 1e-6 * one.scale) within++;
    if (miss <= 2 * error) honest++;
    worst = Math.max(worst, miss / one.scale);
  }
  return [name, String(cases.length), String(within), showError(worst), String(honest)];
}

export async function accuracySection(): Promise<void> {
  const rows: string[][] = [];
  for (const file of REFERENCE_FILES) {
    const cases = referenceCases(file).map((one) => ({ ...one, option: optionOf(one), scale: scaleOf(one) }));
    rows.push(await rowOf(file, cases));
  }
  const fitted = Object.values(fittedSurfaces()).flatMap((surface) =>
    surface.cases.map((one) => ({
      ...one,
      option: fittedOption(surface, one),
      scale: fittedScale(surface, one),
    })),
  );
  rows.push(await rowOf("fitted-surfaces", fitted));
  printTable(
    "Accuracy at default settings",
    ["Set", "Cases", "Within 1e-6", "Worst", "Within twice `error`"],
    rows,
  );
}
