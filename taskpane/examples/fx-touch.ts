import * as look from "../workbook/house-style";
import { formula, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";

const TOUCHES = [
  ["down one-touch", 0.98],
  ["down one-touch", 1.02],
  ["down one-touch", 1.06],
  ["up one-touch", 1.14],
  ["up one-touch", 1.18],
  ["up one-touch", 1.22],
];

/** A touch has no strike, which is written as 0. */
const touchesUnder = (vol: string): string => `A22:A27,B5,0,B19,B6,${vol},B7,FD_Settings,B22:B27`;
const atTheMoney = (vol: string): string => `"call",B5,B5,B19,B6,${vol},B7,FD_Settings`;

export const FX_TOUCH: SheetPlan = {
  name: "FX touch",
  columnWidths: [100, 60, 60, 60, 60, 60, 16, 54, 60, 54, 60, 60, 60, 60, 60],
  patches: [
    heading(
      "An FX one-touch, from a surface quoted by delta",
      "The quotes are made up, in the manner of EURUSD. Change a risk reversal, and the two sides move apart.",
    ),
    { at: "A4", rows: [["Market"], ["spot", 1.1], ["USD rate", 0.04], ["EUR rate", 0.025]] },
    { at: "D4", rows: [["Conventions"], ["delta", "spot"], ["butterfly", "broker"], ["atm", "neutral"]] },
    {
      at: "A10",
      rows: [
        ["Vols, in percent"],
        ["tenor", "ATM", "25D RR", "25D BF", "10D RR", "10D BF"],
        ["1M", 7.1, -0.3, 0.15, -0.55, 0.45],
        ["3M", 7.3, -0.45, 0.2, -0.85, 0.65],
        ["6M", 7.5, -0.6, 0.24, -1.1, 0.8],
        ["9M", 7.6, -0.65, 0.27, -1.2, 0.9],
        ["1Y", 7.7, -0.7, 0.3, -1.3, 1],
      ],
    },
    {
      at: "A18",
      rows: [
        ["One-touches, as a share of a USD payout"],
        ["expiry", "6M"],
        ["flat vol", formula(`IMPVOL(${atTheMoney(`FDPRICE(${atTheMoney("H5#")})`)})`)],
        ["type", "barrier", "price", "delta", "vega/1%", "at flat vol"],
        ...TOUCHES,
      ],
    },
    { at: "C22", rows: [[formula(`FDGREEK(C21:E21,${touchesUnder("H5#")})`)]] },
    { at: "F22", rows: [[formula(`BSPRICE(${touchesUnder("B20")})`)]] },
    { at: "H4", rows: [["The same quotes, by strike"], [formula("DELTAQUOTES(A11:F16,B5,B6,B7,D5:E7)")]] },
  ],
  styles: [
    ...HEADING_STYLES,
    ...["A4:B4", "D4:E4", "A10:F10", "A18:F18", "H4:P4"].map(look.section),
    ...["B5:B7", "E5:E7", "A12:F16", "B19", "A22:B27"].map(look.input),
    ...["A11:F11", "A21:F21", "H5:P5"].map(look.header),
    ...["A11", "A21"].map(look.left),
    ...["E5:E7", "B19"].map(look.right),
    ...["B6:B7", "B20", "C22:C27", "F22:F27", "J6:J30", "O6:O30"].map((range) =>
      look.format(range, look.PERCENT),
    ),
    ...["B5", "B22:B27", "D22:E27", "H6:I30", "M6:N30"].map((range) => look.format(range, look.PRICE)),
    look.format("B12:F16", "0.00"),
  ],
};
