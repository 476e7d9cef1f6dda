import type { WorksheetFunction } from "./common/declaration";
import { ARBCHECK } from "./arbcheck";
import { BSGREEKS } from "./bsgreeks";
import { BSPRICE } from "./bsprice";
import { CHAINREPORT } from "./chainreport";
import { DELTAQUOTES } from "./deltaquotes";
import { DELTASTRIKE } from "./deltastrike";
import { DUPIREGRID } from "./dupiregrid";
import { EXERCISEBOUNDARY } from "./exerciseboundary";
import { FDCONVERGE } from "./fdconverge";
import { FDGREEK } from "./fdgreek";
import { FDGREEKS } from "./fdgreeks";
import { FDGRID } from "./fdgrid";
import { FDOUTCOMES } from "./fdoutcomes";
import { FDPRICE } from "./fdprice";
import { FDSCENARIO } from "./fdscenario";
import { FDSTRATEGY } from "./fdstrategy";
import { IMPCURVE } from "./impcurve";
import { IMPVOL } from "./impvol";
import { LOCALVOL } from "./localvol";
import { OPTIONCHAIN } from "./optionchain";
import { QUOTELIST } from "./quotelist";
import { VEGAGRID } from "./vegagrid";
import { VOLFIT } from "./volfit";

export const WORKSHEET_FUNCTIONS: readonly WorksheetFunction[] = [
  FDPRICE,
  FDGREEKS,
  FDGREEK,
  BSPRICE,
  BSGREEKS,
  IMPVOL,
  DELTASTRIKE,
  FDGRID,
  FDOUTCOMES,
  EXERCISEBOUNDARY,
  FDSTRATEGY,
  VEGAGRID,
  FDSCENARIO,
  FDCONVERGE,
  DUPIREGRID,
  LOCALVOL,
  VOLFIT,
  OPTIONCHAIN,
  CHAINREPORT,
  IMPCURVE,
  QUOTELIST,
  DELTAQUOTES,
  ARBCHECK,
];
