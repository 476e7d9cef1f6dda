/** Univer on the screen. */
import "@univerjs/preset-sheets-conditional-formatting/lib/index.css";
import "@univerjs/preset-sheets-core/lib/index.css";
import type { IWorksheetData } from "@univerjs/core";
import { UniverSheetsConditionalFormattingPreset } from "@univerjs/preset-sheets-conditional-formatting";
import conditionalFormattingWords from "@univerjs/preset-sheets-conditional-formatting/locales/en-US";
import {
  CalculationMode,
  CellAlertManagerService,
  UniverSheetsCorePreset,
} from "@univerjs/preset-sheets-core";
import coreWords from "@univerjs/preset-sheets-core/locales/en-US";
import { createUniver, defaultTheme, greenTheme, LocaleType, mergeLocales } from "@univerjs/presets";
import { paintSpills } from "../spreadsheet/color-scales";
import { Spreadsheet } from "../spreadsheet/spreadsheet";
import { roundNumbersToFit } from "./number-display";

/** What these commands set is not part of the saved workbook, so they are not offered. */
const HIDDEN_COMMANDS = [
  "sheet.operation.open.conditional.formatting.panel",
  "sheet.command.set-text-rotation",
  "sheet.command.set-shrink-to-fit",
  "sheet.contextMenu.permission",
  "sheet.command.add-range-protection-from-toolbar",
  "sheet.command.add-range-protection-from-sheet-bar",
  "sheet.command.change-sheet-protection-from-sheet-bar",
  "sheet.command.delete-worksheet-protection-from-sheet-bar",
  "sheet.command.view-sheet-permission-from-sheet-bar",
];

/** Univer's say no more than the code does, and cover the next cells. The line under the grid has the message. */
function hideErrorPopups({ injector }: Spreadsheet): void {
  const alerts = injector.get(CellAlertManagerService);
  const show = alerts.showAlert.bind(alerts);
  alerts.showAlert = (alert): void => (alert.key === "SHEET_FORMULA_ALERT" ? undefined : show(alert));
}

export function createGrid(container: HTMLElement, sheets: readonly IWorksheetData[]): Spreadsheet {
  roundNumbersToFit();
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const { univer, univerAPI } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: mergeLocales(coreWords, conditionalFormattingWords) },
    theme: { ...defaultTheme, primary: greenTheme.primary },
    darkMode: dark.matches,
    presets: [
      UniverSheetsCorePreset({
        container,
        ribbonType: "simple",
        menu: Object.fromEntries(HIDDEN_COMMANDS.map((id) => [id, { hidden: true }])),
        sheets: { disableForceStringAlert: true, disableForceStringMark: true },
        formula: { initialFormulaComputing: CalculationMode.FORCED },
      }),
      UniverSheetsConditionalFormattingPreset(),
    ],
  });
  dark.addEventListener("change", () => univerAPI.toggleDarkMode(dark.matches));
  const spreadsheet = new Spreadsheet(univer, sheets);
  paintSpills(spreadsheet);
  hideErrorPopups(spreadsheet);
  return spreadsheet;
}
