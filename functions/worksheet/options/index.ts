import type { WorksheetFunction } from "../../declaration";
import { EXERCISEBOUNDARY } from "./exercise-boundary";
import { BSGREEKS, FDGREEK, FDGREEKS } from "./greeks";
import { BSPRICE, FDPRICE, IMPVOL } from "./prices";
import { FDSTRATEGY } from "./strategy";
import { FDGRID } from "./value-grid";

export const optionFunctions: readonly WorksheetFunction[] = [
  FDPRICE,
  FDGREEKS,
  FDGREEK,
  BSPRICE,
  BSGREEKS,
  IMPVOL,
  FDGRID,
  EXERCISEBOUNDARY,
  FDSTRATEGY,
];
