import * as look from "../workbook/house-style";
import { formula, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";
import { SX5E_MARKET, sx5eQuotes } from "./sx5e-market";

const QUOTES = sx5eQuotes("M4");
const NOTE = `B9,B5,B10,B11,B6,${QUOTES.range},,FD_Settings,B12,,A13:B19`;

export const AUTOCALL: SheetPlan = {
  name: "Autocall",
  columnWidths: [84, 66, 46, 16, 62, 62, 62, 62, 62, 62, 62, 16, 54, 60, 54],
  patches: [
    heading("An autocall, from its term sheet", `A three-year Phoenix with memory. ${SX5E_MARKET.source}`),
    { at: "A4", rows: [["Market"], ["spot", SX5E_MARKET.spot], ["rate", 0]] },
    {
      at: "A8",
      rows: [
        ["Term sheet"],
        ["type", "autocall"],
        ["initial fixing", SX5E_MARKET.spot],
        ["expiry", "3Y"],
        ["knock-in level", formula("C12*B10"), 0.6],
        ["trigger", formula("C13*B10"), 1],
        ["coupon barrier", formula("C14*B10"), 0.7],
        ["coupon", 0.02],
        ["observations", "quarterly"],
        ["memory", "on"],
        ["monitoring", "expiry"],
        ["payout", 100],
      ],
    },
    { at: "E4", rows: [["Price and Greeks"], [formula(`FDGREEKS(${NOTE})`)]] },
    {
      at: "E8",
      rows: [
        ["The coupon at which it is worth its payout"],
        ["each observation", null, formula(`FDGREEK("par coupon",${NOTE})`)],
      ],
    },
    { at: "E11", rows: [["The chances on each observation"], [formula(`FDOUTCOMES(${NOTE})`)]] },
    ...QUOTES.patches,
  ],
  styles: [
    ...HEADING_STYLES,
    ...["A4:C4", "A8:C8", "E4:K4", "E8:K8", "E11:K11"].map(look.section),
    ...["B5:B6", "B9:B11", "C12:C14", "B15:B19"].map(look.input),
    look.right("B9:B19"),
    ...["B5", "B10", "B12:B14"].map((range) => look.format(range, "#,##0.00")),
    look.format("C12:C14", "0%"),
    ...["B6", "B15", "G9", "F13:H72"].map((range) => look.format(range, look.PERCENT)),
    ...look.greeksStyles("E5"),
    look.header("E12:H12"),
    look.format("E13:E72", "0.00"),
    ...QUOTES.styles,
  ],
  colorScales: [look.shade("F13:H72")],
};
