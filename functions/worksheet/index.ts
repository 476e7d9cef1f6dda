import type { WorksheetFunction } from "./common/declaration";
import { ARBCHECK } from "./arbcheck";
import { BSGREEKS } from "./bsgreeks";
import { BSPRICE } from "./bsprice";
import { DUPIREGRID } from "./dupiregrid";
import { EXERCISEBOUNDARY } from "./exerciseboundary";
import { FDCONVERGE } from "./fdconverge";
import { FDGREEK } from "./fdgreek";
import { FDGREEKS } from "./fdgreeks";
import { FDGRID } from "./fdgrid";
import { FDPRICE } from "./fdprice";
import { FDSTRATEGY } from "./fdstrategy";
import { IMPCURVE } from "./impcurve";
import { IMPVOL } from "./impvol";
import { LOCALVOL } from "./localvol";
import { OPTIONCHAIN } from "./optionchain";
import { VOLFIT } from "./volfit";

export const WORKSHEET_FUNCTIONS: readonly WorksheetFunction[] = [
  FDPRICE,
  FDGREEKS,
  FDGREEK,
  BSPRICE,
  BSGREEKS,
  IMPVOL,
  FDGRID,
  EXERCISEBOUNDARY,
  FDSTRATEGY,
  FDCONVERGE,
  DUPIREGRID,
  LOCALVOL,
  VOLFIT,
  OPTIONCHAIN,
  IMPCURVE,
  ARBCHECK,
];
