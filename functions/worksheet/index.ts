import type { WorksheetFunction } from "./common/declaration";
import { chainFunctions } from "./chains";
import { optionFunctions } from "./options";
import { schemeFunctions } from "./schemes";
import { surfaceFunctions } from "./surfaces";

export const WORKSHEET_FUNCTIONS: readonly WorksheetFunction[] = [
  ...optionFunctions,
  ...schemeFunctions,
  ...surfaceFunctions,
  ...chainFunctions,
];
