import * as look from "../workbook/house-style";
import { formula, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";
import data from "./sx5e-quotes.json";

const ROWS = data.smiles.flatMap(({ expiry, strikes, vols }) =>
  strikes.map((strike, i) => [expiry, strike, vols[i]]),
);
const LAST_ROW = 5 + ROWS.length;
const QUOTES = `K5:M${LAST_ROW}`;

export const SX5E: SheetPlan = {
  name: "SX5E",
  columnWidths: [114, 60, 54, 60, 66, 66, 66, 16, 16, 16, 54, 60, 54, 16, 54, 60, 66, 66, 60, 16, 66],
  patches: [
    heading("SX5E, from quotes to a barrier price", data.source),
    { at: "A4", rows: [["Market"], ["spot", data.spot], ["rate", 0]] },
    {
      at: "A8",
      rows: [
        ["Prices under the fitted surface"],
        ["type", "strike", "expiry", "barrier", "price", "delta", "vega/1%"],
        [
          ...["european put", 2750, "1Y", null],
          formula("FDGREEK(E9:G9,A10:A12,B5,B10:B12,C10:C12,B6,U5#,,FD_Settings,D10:D12)"),
        ],
        ["down-and-in put", 2750, "1Y", 2000],
        ["up-and-out call", 2750, "1Y", 3400],
      ],
    },
    {
      at: "A14",
      rows: [
        ["Fit, in bp of implied vol"],
        ["root mean square", formula(`10000*SQRT(SUMSQ(S6:S${LAST_ROW})/COUNT(S6:S${LAST_ROW}))`)],
        ["worst", formula(`10000*MAX(MAX(S6:S${LAST_ROW}),-MIN(S6:S${LAST_ROW}))`)],
      ],
    },
    { at: "A18", rows: [["Arbitrage in the quotes"], [formula(`ARBCHECK(${QUOTES},B5,B6)`)]] },
    { at: "K4", rows: [["Quotes"], ["expiry", "strike", "vol"], ...ROWS] },
    { at: "O4", rows: [["The quotes, repriced"], [formula(`VOLFIT(${QUOTES},U5#,B5,B6)`)]] },
    { at: "U4", rows: [["Local volatility"], [formula(`LOCALVOL(${QUOTES},B5,B6)`)]] },
  ],
  styles: [
    ...HEADING_STYLES,
    ...["A4:G4", "A8:G8", "A14:G14", "A18:G18", "K4:M4", "O4:S4", "U4:AG4"].map(look.section),
    ...["B5:B6", "A10:D12", `K6:M${LAST_ROW}`].map(look.input),
    ...["A9:G9", "A19:D19", "K5:M5", "O5:S5", "U5:AG5"].map(look.header),
    ...["A9", "A19"].map(look.left),
    look.right("C10:C12"),
    ...["B6", `M6:M${LAST_ROW}`, `Q6:R${LAST_ROW}`, `V6:AG${LAST_ROW}`].map((range) =>
      look.format(range, look.PERCENT),
    ),
    ...["B5", "E10:E12", "C20:C40", `L6:L${LAST_ROW}`, `P6:P${LAST_ROW}`, `U6:U${LAST_ROW}`].map((range) =>
      look.format(range, "#,##0.00"),
    ),
    ...["F10:G12", "D20:D40"].map((range) => look.format(range, look.PRICE)),
    look.format("B15:B16", "0.0"),
    look.format(`S6:S${LAST_ROW}`, "0.000%"),
  ],
  colorScales: [look.shade(`V6:AG${LAST_ROW}`)],
};
