import type { WorksheetFunction } from "../common/declaration";
import { arbitrageCheck } from "../arbcheck";
import { impliedCurve } from "../impcurve";
import { optionChain } from "../optionchain";

export const chainFunctions: readonly WorksheetFunction[] = [optionChain, impliedCurve, arbitrageCheck];
