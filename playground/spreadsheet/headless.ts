/** The playground's spreadsheet with no screen, for Node. */
import { LocaleType, LogLevel, Univer, type IWorksheetData, type PluginCtor } from "@univerjs/core";
import { UniverFormulaEnginePlugin } from "@univerjs/engine-formula";
import { UniverSheetsPlugin } from "@univerjs/sheets";
import { UniverSheetsFormulaPlugin } from "@univerjs/sheets-formula";
import { Spreadsheet } from "./spreadsheet";

export function headlessSpreadsheet(
  sheets: readonly Partial<IWorksheetData>[],
  plugins: readonly PluginCtor[] = [],
): Spreadsheet {
  const locale = LocaleType.EN_US;
  const univer = new Univer({ logLevel: LogLevel.SILENT, locale, locales: { [locale]: {} } });
  univer.registerPlugin(UniverFormulaEnginePlugin);
  univer.registerPlugin(UniverSheetsPlugin);
  univer.registerPlugin(UniverSheetsFormulaPlugin);
  for (const plugin of plugins) univer.registerPlugin(plugin);
  return new Spreadsheet(univer, sheets);
}
