import * as look from "../workbook/house-style";
import { formula, type SheetPlan } from "../workbook/layout";
import { heading, HEADING_STYLES } from "./heading";

export const FIRST_PRICE: SheetPlan = {
  name: "First price",
  columnWidths: [66, 78, 16, 108, 64, 64, 64, 64, 64, 64],
  patches: [
    heading(
      "A first price",
      "Blue cells are inputs. Change one, and the price, the book and the grid all follow.",
    ),
    {
      at: "A4",
      rows: [
        ["Contract"],
        ["type", "american put"],
        ["spot", 100],
        ["strike", 105],
        ["expiry", "6M"],
        ["rate", 0.03],
        ["vol", 0.2],
        ["yield", 0],
      ],
    },
    { at: "D4", rows: [["Price and Greeks"], [formula("FDGREEKS(B5,B6,B7,B8,B9,B10,B11,FD_Settings)")]] },
    {
      at: "D8",
      rows: [
        ["A small book, from one formula"],
        ["type", "strike", "expiry", "barrier", "price", "delta", "vega/1%"],
        [
          "european call",
          100,
          "3M",
          null,
          formula("FDGREEK(H9:J9,D10:D14,B6,E10:E14,F10:F14,B9,B10,B11,FD_Settings,G10:G14)"),
        ],
        ["american put", 95, "1Y"],
        ["digital call", 105, "6M"],
        ["up-and-out call", 100, "1Y", 130],
        ["down-and-in put", 100, "1Y", 80],
      ],
    },
    { at: "A16", rows: [["Strikes"], ["first", 80], ["step", 5]] },
    {
      at: "D16",
      rows: [
        ["Calls by strike and expiry, from one forward solve"],
        [
          formula(
            'DUPIREGRID(B6,SEQUENCE(9,1,B17,B18),{"1M","3M","6M","1Y","2Y","3Y"},B9,B10,B11,FD_Settings)',
          ),
        ],
      ],
    },
  ],
  styles: [
    ...HEADING_STYLES,
    ...["A4:B4", "D4:J4", "D8:J8", "A16:B16", "D16:J16"].map(look.section),
    ...["B5:B11", "D10:G14", "B17:B18"].map(look.input),
    ...["B5:B11", "E10:G14"].map(look.right),
    look.format("B9:B11", look.PERCENT),
    ...look.greeksStyles("D5"),
    look.header("D9:J9"),
    look.left("D9"),
    look.format("H10:J14", look.PRICE),
    ...look.gridStyles("D17:J26", look.PRICE),
  ],
  colorScales: [look.shade("E18:J26")],
};
