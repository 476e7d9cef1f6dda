import { a1, parseArea, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import { formula, type Layout, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";

/** One scheme's table, under its name and the settings that select it. */
function convergence(at: string, name: string, settings: string): Layout {
  const part = (down: number, across: number, height: number, width: number): string =>
    a1(within(parseArea(at), down, across, height, width));
  const table = formula(`FDCONVERGE("both",$B$11:$E$11,$B$5,$B$6,$B$7,$B$8,$B$9,$B$10,,${part(1, 0, 1, 1)})`);
  return {
    patches: [{ at, rows: [[name], [settings], [table]] }],
    styles: [
      look.section(part(0, 0, 1, 4)),
      look.input(part(1, 0, 1, 4)),
      look.header(part(2, 0, 1, 4)),
      look.format(part(3, 1, 4, 1), "0.000000"),
      look.format(part(3, 2, 4, 1), look.SCIENTIFIC),
      look.format(part(3, 3, 4, 1), "0.00"),
    ],
  };
}

const TABLES = [
  convergence("A13", "Implicit", "scheme=implicit; grid=sinh; align=node"),
  convergence("F13", "Crank–Nicolson", "scheme=cn; smoothing=on"),
  convergence("A21", "TR-BDF2", "scheme=tr-bdf2; grid=sinh; align=node"),
  convergence("F21", "Fourth order", "scheme=fourth-order"),
];

export const SCHEMES: SheetPlan = {
  name: "Schemes",
  columnWidths: [66, 78, 66, 66, 40, 66, 78, 66, 66],
  patches: [
    heading(
      "Schemes converging side by side",
      "Doubling the steps divides the error by 2 to the power of the order.",
    ),
    {
      at: "A4",
      rows: [
        ["Contract"],
        ["type", "call"],
        ["spot", 100],
        ["strike", 100],
        ["expiry", "1Y"],
        ["rate", 0.03],
        ["vol", 0.2],
        ["steps", 20, 40, 80, 160],
      ],
    },
    ...TABLES.flatMap((table) => table.patches),
  ],
  styles: [
    ...HEADING_STYLES,
    look.section("A4:I4"),
    ...["B5:B10", "B11:E11"].map(look.input),
    look.right("B5:B10"),
    look.format("B9:B10", look.PERCENT),
    ...TABLES.flatMap((table) => table.styles),
  ],
};
