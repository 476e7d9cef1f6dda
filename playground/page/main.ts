/** The playground's page: a spreadsheet, with the built add-in running beside it. */
import { fetchAddIn, hostAddIn } from "../office/add-in";
import { readQuirks } from "../office/quirks";
import { completeWorkbook } from "../saved/workbook";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { element, messageOf, showNotice } from "./elements";
import { offerFiles } from "./files";
import { createGrid } from "./grid";
import { Keeper } from "./keeping";
import { offerPaneControls } from "./side";
import { showStatus } from "./status";

declare global {
  interface Window {
    /** For the browser's console and the tests, once the add-in has loaded. The grid is a canvas. */
    spreadsheet?: Spreadsheet;
  }
}

async function start(): Promise<void> {
  const paneIsShown = offerPaneControls();
  const quirks = readQuirks(new URLSearchParams(location.search).get("quirks"));
  const addIn = await fetchAddIn();
  const keeper = new Keeper();
  const { workbook, sheets } = keeper.open();
  const spreadsheet = createGrid(element("grid"), sheets);
  const loaded = hostAddIn(element("pane"), addIn, { spreadsheet, quirks, paneIsShown });
  completeWorkbook(spreadsheet, workbook);
  keeper.watch(spreadsheet);
  offerFiles(spreadsheet);
  showStatus(spreadsheet);
  await loaded;
  window.spreadsheet = spreadsheet;
}

start().catch((error: unknown) => {
  console.error(error);
  showNotice("start", `The playground could not start. ${messageOf(error)}`, {
    Reload: () => location.reload(),
  });
});
