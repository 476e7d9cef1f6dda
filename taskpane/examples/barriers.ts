import * as look from "../workbook/house-style";
import { formula, type Content, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";

const CONTRACTS: readonly (readonly Content[])[] = [
  ["european put", 100, null],
  ["down-and-in put", 100, 80],
  ["down-and-in put", 100, 70],
  ["down-and-in put", 100, 60],
  ["down-and-out put", 100, 80],
  ["down-and-out call", 100, 90],
  ["up-and-out call", 100, 120],
  ["up-and-out call", 100, 130],
  ["up-and-in call", 100, 130],
];

const FIRST_ROW = 13;
const pricesUnder = (vol: string): Content =>
  formula(`FDPRICE(A13:A21,B5,B13:B21,B6,B7,${vol},,FD_Settings,C13:C21)`);

export const BARRIERS: SheetPlan = {
  name: "Barriers",
  columnWidths: [120, 64, 64, 72, 72, 72, 72],
  patches: [
    heading(
      "Barriers under skew against flat vol",
      "Both models agree on the at-the-money vanilla, and not on the barriers.",
    ),
    {
      at: "A4",
      rows: [
        ["Market"],
        ["spot", 100],
        ["expiry", "1Y"],
        ["rate", 0.03],
        ["local vol", "0.22-0.12*tanh(3*ln(S/100))"],
        [
          "at-the-money vol",
          formula('IMPVOL("put",B5,B5,B6,B7,FDPRICE("put",B5,B5,B6,B7,B8,,FD_Settings),,FD_Settings)'),
        ],
      ],
    },
    {
      at: "A11",
      rows: [["Prices"], ["type", "strike", "barrier", "skew", "flat vol", "difference", "relative"]],
    },
    { at: "A13", rows: CONTRACTS },
    { at: "D13", rows: [[pricesUnder("B8"), pricesUnder("B9")]] },
    {
      at: "F13",
      rows: CONTRACTS.map((_, i) => FIRST_ROW + i).map((row) => [
        formula(`D${row}-E${row}`),
        formula(`IF(E${row}=0,"",F${row}/E${row})`),
      ]),
    },
  ],
  styles: [
    ...HEADING_STYLES,
    ...["A4:G4", "A11:G11"].map(look.section),
    ...["B5:B7", "B8:D8", "A13:C21"].map(look.input),
    look.right("B6"),
    ...["B7", "B9"].map((range) => look.format(range, look.PERCENT)),
    look.header("A12:G12"),
    look.left("A12"),
    look.format("D13:F21", look.PRICE),
    look.format("G13:G21", "0.0%"),
  ],
};
