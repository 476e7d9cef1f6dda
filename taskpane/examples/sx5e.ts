import * as look from "../workbook/house-style";
import { formula, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";
import { SX5E_MARKET, sx5eQuotes } from "./sx5e-market";

const QUOTES = sx5eQuotes("K4");
const LAST_ROW = 5 + SX5E_MARKET.count;

const contractsUnder = (vol: string): string => `A10:A12,B5,B10:B12,C10:C12,B6,${vol},,FD_Settings,D10:D12`;

export const SX5E: SheetPlan = {
  name: "SX5E",
  columnWidths: [114, 60, 54, 60, 60, 60, 60, 66, 8, 8, 54, 60, 54, 16, 54, 60, 66, 66, 60, 16, 66],
  patches: [
    heading("SX5E, from quotes to a barrier price", SX5E_MARKET.source),
    { at: "A4", rows: [["Market"], ["spot", SX5E_MARKET.spot], ["rate", 0]] },
    {
      at: "E5",
      rows: [
        ["flat vol, from the first row", null, null, formula("IMPVOL(A10,B5,B10,C10,B6,E10,,FD_Settings)")],
      ],
    },
    {
      at: "A8",
      rows: [
        ["Prices on the quotes: a flat vol agrees on the vanilla, and not on the barriers"],
        ["type", "strike", "expiry", "barrier", "price", "delta", "vega/1%", "at flat vol"],
        ["european put", 2750, "1Y", null, formula(`FDGREEK(E9:G9,${contractsUnder(QUOTES.range)})`)],
        ["down-and-in put", 2750, "1Y", 2000],
        ["up-and-out call", 2750, "1Y", 3400],
      ],
    },
    { at: "H10", rows: [[formula(`FDPRICE(${contractsUnder("H5")})`)]] },
    {
      at: "A14",
      rows: [
        ["Fit, in bp of implied vol"],
        ["root mean square", formula(`10000*SQRT(SUMSQ(S6:S${LAST_ROW})/COUNT(S6:S${LAST_ROW}))`)],
        ["worst", formula(`10000*MAX(MAX(S6:S${LAST_ROW}),-MIN(S6:S${LAST_ROW}))`)],
      ],
    },
    { at: "A18", rows: [["Arbitrage in the quotes"], [formula(`ARBCHECK(${QUOTES.range},B5,B6)`)]] },
    ...QUOTES.patches,
    { at: "O4", rows: [["The quotes, repriced"], [formula(`VOLFIT(${QUOTES.range},U5#,B5,B6)`)]] },
    { at: "U4", rows: [["Local volatility"], [formula(`LOCALVOL(${QUOTES.range},B5,B6)`)]] },
  ],
  styles: [
    ...HEADING_STYLES,
    ...QUOTES.styles,
    ...["A4:H4", "A8:H8", "A14:H14", "A18:H18", "O4:S4", "U4:AG4"].map(look.section),
    ...["B5:B6", "A10:D12"].map(look.input),
    ...["A9:H9", "A19:D19", "O5:S5", "U5:AG5"].map(look.header),
    ...["A9", "A19"].map(look.left),
    look.right("C10:C12"),
    ...["B6", "H5", `Q6:R${LAST_ROW}`, `V6:AG${LAST_ROW}`].map((range) => look.format(range, look.PERCENT)),
    ...["B5", "E10:E12", "H10:H12", "C20:C40", `P6:P${LAST_ROW}`, `U6:U${LAST_ROW}`].map((range) =>
      look.format(range, "#,##0.00"),
    ),
    ...["F10:G12", "D20:D40"].map((range) => look.format(range, look.PRICE)),
    look.format("B15:B16", "0.0"),
    look.format(`S6:S${LAST_ROW}`, "0.000%"),
  ],
  colorScales: [look.shade(`V6:AG${LAST_ROW}`)],
};
