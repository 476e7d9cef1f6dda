import type { WorksheetFunction } from "../common/declaration";
import { EXERCISEBOUNDARY } from "../exerciseboundary";
import { BSGREEKS, FDGREEK, FDGREEKS } from "../common/greeks";
import { BSPRICE, FDPRICE, IMPVOL } from "../common/prices";
import { FDSTRATEGY } from "../fdstrategy";
import { FDGRID } from "../fdgrid";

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
