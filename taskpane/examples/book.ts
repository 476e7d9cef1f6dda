import * as look from "../workbook/house-style";
import { type Content, formula, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";
import { SX5E_MARKET, sx5eQuotes } from "./sx5e-market";

/** Below the positions, so that deleting one of their rows deletes no quote. */
const QUOTES = sx5eQuotes("M23");
const MARKET = `B5,B6,${QUOTES.range},,FD_Settings`;
const SIGNED = "#,##0;[Red]-#,##0";

/** Both run from the header to beyond the last position, so that they take in a row inserted anywhere among those. */
const [UNHEDGED, HEDGED] = ["A12:F19", "A12:F21"];

/** The total delta and vega, from FDSTRATEGY's table. */
function totalsOf(table: string): Content[] {
  return [3, 6].map((column) => formula(`VLOOKUP("total",${table},${column},FALSE)`));
}

export const BOOK: SheetPlan = {
  name: "Book",
  columnWidths: [50, 168, 62, 54, 54, 58, 58, 72, 54, 54, 54, 16, 54, 60, 54],
  patches: [
    heading(
      "A hedged book",
      `Two vanillas take out the delta and the vega, and the grids show what is left. ${SX5E_MARKET.source}`,
    ),
    { at: "A4", rows: [["Market"], ["spot", SX5E_MARKET.spot], ["rate", 0]] },
    {
      at: "D4",
      rows: [
        ["The hedge"],
        [null, null, "delta", "vega/1%"],
        ["the positions", null, ...totalsOf(`FDSTRATEGY(${UNHEDGED},${MARKET})`)],
        [
          "first vanilla",
          null,
          formula(`FDGREEK(F5:G5,B20:B21,B5,C20:C21,D20:D21,B6,${QUOTES.range},,FD_Settings)`),
        ],
        ["second vanilla"],
        ["hedged", null, ...totalsOf("B34#")],
      ],
    },
    {
      at: "A11",
      rows: [
        ["Positions"],
        ["quantity", "type", "strike", "expiry", "barrier", "terms"],
        [-100, "down-and-in put", 2750, "2Y", 1950],
        [150, "up-and-out call", 2800, "1Y", 3500, "rebate=10"],
        [-60, "european call", 3000, "6M"],
        [40, "american put", 2600, "1Y"],
        [-30, "digital call", 2900, "6M", null, "payout=100"],
        [50, "up one-touch", 0, "9M", 3300, "payout=100"],
        [null, null, "Insert rows above this one. The hedge is below."],
        [formula("ROUND((G6*F8-F6*G8)/(F7*G8-F8*G7),0)"), "european put", 2500, "2Y"],
        [formula("ROUND((F6*G7-G6*F7)/(F7*G8-F8*G7),0)"), "european call", 3000, "1Y"],
      ],
    },
    {
      at: "B23",
      rows: [
        ["Vega to the quotes, by strike and expiry"],
        [
          formula(
            `VEGAGRID(${HEDGED},${MARKET},,{"60%";"70%";"80%";"90%";"100%";"110%";"125%"},{"3M","6M","1Y","2Y"})`,
          ),
        ],
      ],
    },
    {
      at: "H23",
      rows: [
        ["P&L as the spot and the vols move"],
        [formula(`FDSCENARIO(${HEDGED},${MARKET},,{-0.1;-0.05;-0.02;0;0.02;0.05;0.1},{-0.02,0,0.02})`)],
      ],
    },
    { at: "B33", rows: [["Risk by leg"], [formula(`FDSTRATEGY(${HEDGED},${MARKET})`)]] },
    ...QUOTES.patches,
  ],
  styles: [
    ...HEADING_STYLES,
    ...["A4:B4", "D4:G4", "A11:G11", "B23:F23", "H23:K23", "B33:I33"].map(look.section),
    ...["B5:B6", "A13:G18", "B20:D21"].map(look.input),
    look.format("B6", look.PERCENT),
    ...["D5:G5", "A12:G12", "B34:I34"].map(look.header),
    ...["B12", "F12", "B34"].map(look.left),
    look.right("D13:D21"),
    look.note("C19"),
    { range: "D9:G9", bold: true },
    ...["F6:G9", "C35:H60"].map((range) => look.format(range, "#,##0.00")),
    look.format("E35:E60", look.PRICE),
    look.format("I35:I60", look.SCIENTIFIC),
    ...look.gridStyles("B24:F31", SIGNED),
    look.format("B25:B31", "#,##0"),
    ...look.gridStyles("H24:K31", SIGNED),
    ...["H25:H31", "I24:K24"].map((range) => look.format(range, "+0%;-0%;0%")),
    ...QUOTES.styles,
  ],
};
