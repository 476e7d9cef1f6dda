import * as look from "../workbook/house-style";
import { formula, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";

export const BOOK: SheetPlan = {
  name: "Book",
  columnWidths: [126, 54, 48, 48, 48, 108, 60, 60, 60, 62, 60, 60, 56],
  patches: [
    heading("A book of mixed contracts", "One FDGREEKS formula, in G11, prices every row."),
    { at: "A4", rows: [["Market"], ["spot", 100], ["rate", 0.03], ["vol", 0.22], ["yield", 0.01]] },
    {
      at: "A10",
      rows: [
        ["Positions", null, null, null, null, null, "For one unit"],
        [
          ...["type", "quantity", "strike", "expiry", "barrier", "terms"],
          formula("FDGREEKS(A12:A21,B5,C12:C21,D12:D21,B6,B7,B8,FD_Settings,E12:E21,,F12:F21)"),
        ],
        ["european call", 200, 100, "3M"],
        ["european put", -150, 90, "6M"],
        ["american put", 100, 105, "1Y"],
        ["bermudan put", 50, 100, "2Y", null, "exercise=quarterly"],
        ["digital call", -40, 110, "6M", null, "payout=10"],
        ["asset-or-nothing put", 10, 85, "1Y"],
        ["up-and-out call", 300, 100, "1Y", 130, "rebate=1"],
        ["down-and-in put", -120, 100, "1Y", 75, "monitoring=weekly"],
        ["double-knock-out call", 80, 100, "6M", 80, "upper=125"],
        ["up one-touch", 25, null, "9M", 120, "payout=10"],
        [
          ...["Whole book", null, null, null, null, null],
          ...[..."GHIJKL"].map((column) => formula(`SUMPRODUCT($B12:$B21,${column}12:${column}21)`)),
        ],
      ],
    },
  ],
  styles: [
    ...HEADING_STYLES,
    ...["A4:B4", "A10:M10"].map(look.section),
    ...["B5:B8", "A12:F21"].map(look.input),
    look.format("B6:B8", look.PERCENT),
    look.header("A11:F11"),
    look.left("A11"),
    look.right("B12:F21"),
    ...look.greeksStyles("G11", 10),
    { range: "A22:M22", bold: true, fill: "#f0f0f0" },
    look.format("G22:L22", "#,##0.00"),
  ],
};
