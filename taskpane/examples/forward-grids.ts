import * as look from "../workbook/house-style";
import { formula, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";

/** Node probabilities belong to a grid, so this table states its own: 24 steps of 7.5 from 10 to 190. */
const COARSE_GRID =
  "scheme=implicit; forward=density; upwind=on; grid=uniform; smin=10; smax=190; spacesteps=24; timesteps=200";

export const FORWARD_GRIDS: SheetPlan = {
  name: "Grids",
  columnWidths: [66, 56, 56, 56, 56, 56, 16, 90, 56, 56, 56, 56, 56],
  patches: [
    heading(
      "Calls and probabilities by strike and expiry",
      "Each table is one DUPIREGRID formula and one forward solve.",
    ),
    {
      at: "A4",
      rows: [
        ["Inputs"],
        ["spot", 100],
        ["rate", 0.03],
        ["vol", "0.2*(S/100)^(-0.5)"],
        ["expiries", "1M", "3M", "6M", "1Y", "2Y"],
        ["node grid", COARSE_GRID],
      ],
    },
    {
      at: "A11",
      rows: [["Call prices"], [formula("DUPIREGRID(B5,SEQUENCE(25,1,70,2.5),B8:F8,B6,B7,,FD_Settings)")]],
    },
    {
      at: "H11",
      rows: [
        ["The chance of ending on each node of a coarse grid"],
        [formula('DUPIREGRID(B5,"grid",B8:F8,B6,B7,,B9,"probability")')],
      ],
    },
  ],
  styles: [
    ...HEADING_STYLES,
    ...["A4:M4", "A11:F11", "H11:M11"].map(look.section),
    ...["B5:B6", "B7:F8", "B9:M9"].map(look.input),
    look.format("B6", look.PERCENT),
    look.right("B8:F8"),
    ...look.gridStyles("A12:F37", look.PRICE),
    ...look.gridStyles("H12:M37", look.PERCENT),
    ...["A13:A37", "H13:H37"].map((range) => look.format(range, "0.0")),
  ],
  colorScales: [look.shade("B13:F37"), look.shade("I13:M37")],
};
