/** The default solver's errors on the reference prices. */
import { FDGREEK } from "../functions/node";
import { optionOf, REFERENCE_FILES, referenceCases, scaleOf } from "../test/support/reference";
import { numbersOf } from "./cases";
import { printTable, showError } from "./measure";

export async function accuracySection(): Promise<void> {
  const rows: string[][] = [];
  for (const file of REFERENCE_FILES) {
    const cases = referenceCases(file);
    let [within, honest, worst] = [0, 0, 0];
    for (const one of cases) {
      const [price, error] = numbersOf(await FDGREEK([["price", "error"]], ...optionOf(one)));
      const miss = Math.max(Math.abs(price - one.price) - one.accuracy, 0);
      if (miss <= 1e-6 * scaleOf(one)) within++;
      if (miss <= 2 * error) honest++;
      worst = Math.max(worst, miss / scaleOf(one));
    }
    rows.push([file, String(cases.length), String(within), showError(worst), String(honest)]);
  }
  printTable(
    "Accuracy at default settings",
    ["Set", "Cases", "Within 1e-6", "Worst", "Within twice `error`"],
    rows,
  );
}
