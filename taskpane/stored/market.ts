/** Reads what the workbook says of its saved market. All of it is in cells, so the pane follows edits and Undo. */
import { isBlankOrZero, keyOf } from "../../functions/cells/cell";
import { dateReadings } from "../../functions/cells/date";
import { isSerial } from "../../functions/cells/time";
import { type InputCell, isErrorCell } from "../../functions/cells/values";
import { callsIn } from "../formulas/calls";
import { declarationOf } from "../formulas/namespace";
import { underlyingIn } from "../market/underlying";
import { type Place, plain, reference, within } from "../workbook/address";
import { findName, isBusy, locate, readCells, readValues } from "../workbook/read";
import { readErrorIn } from "../workbook/selected-error";
import { CURVES_NAME, DIVIDENDS_NAME, MARKET_NAME, SPOT_NAME } from "./names";

/** The functions that make a market's quote list. */
const LIST_MAKERS = ["OPTIONCHAIN", "QUOTELIST", "DELTAQUOTES"];

/** How far from the spot the market's name and date, and its formulas, are looked for. */
const SEARCHED = { rows: 24, columns: 40 };

export interface Market {
  /** The same for as long as it is the same market. */
  readonly id: string;
  readonly name: string;
  /** The date of its quotes, as its sheet gives it, if it has one. */
  readonly date?: number | string;
  readonly spot?: number;
  /** The spot at which its quotes were taken. `spot` differs once a live one is typed over it. */
  readonly quotedSpot?: number;
  /** In years. */
  readonly lastExpiry?: number;
  /** What its sheet says that its quotes are of. A market that was named by hand does not say. */
  readonly underlying?: string;
  readonly hasDividends?: boolean;
  /** The cell whose formula makes its quote list. */
  readonly anchor?: Place;
  readonly isBusy?: boolean;
  /** Why nothing can be priced on it. */
  readonly fault?: string;
}

/** The serial number of a date's day, or undefined for anything else. */
export function dayOf(cell: unknown): number | undefined {
  const readings =
    typeof cell === "string" ? dateReadings(cell) : isSerial(cell as InputCell) ? [cell as number] : [];
  return readings.length === 1 ? Math.floor(readings[0]) : undefined;
}

function around(spot: Place, column: number, width: number): Place {
  const row = Math.max(spot.row - SEARCHED.rows, 0);
  return { ...spot, row, column, height: spot.row - row + SEARCHED.rows, width };
}

/** The values in the spot's column, by the labels to their left. The first of each label counts. */
async function labelled(spot: Place): Promise<Map<string, InputCell>> {
  const rows = spot.column > 0 ? await readValues(around(spot, spot.column - 1, 2)) : [];
  return new Map(rows.map(([label, value]) => [keyOf(String(label)), value] as const).reverse());
}

/** A name's first cell. A formula that has failed does not spill, so it is looked for by its function. */
async function cornerOf(name: string, spot: Place, functions: readonly string[]): Promise<Place | undefined> {
  const named = await locate(name);
  if (named) return within(named, 0, 0);
  const area = around(spot, spot.column, SEARCHED.columns);
  const calls = (text: string | null): boolean =>
    functions.includes(declarationOf(callsIn(text ?? "").at(-1)?.name ?? "")?.name ?? "");
  const { formulas } = await readCells(area);
  const row = formulas.findIndex((cells) => cells.some(calls));
  return row < 0 ? undefined : within(area, row, formulas[row].findIndex(calls));
}

async function stateOf(
  name: string,
  corner: Place | undefined,
): Promise<Pick<Market, "isBusy" | "fault"> | null> {
  if (!corner) return { fault: `${name} does not refer to any cells. Save the market again.` };
  const [[value]] = await readValues(corner);
  if (!isErrorCell(value)) return null;
  if (isBusy(value)) return { isBusy: true };
  const cause = (await readErrorIn(corner))?.message ?? "";
  return { fault: `${name}, at ${plain(reference(corner))}, is ${value.code} ${cause}`.trim() };
}

/** A quote list ascends by expiry, so its last row tells both. */
async function readLastQuote(): Promise<Pick<Market, "quotedSpot" | "lastExpiry">> {
  const list = await locate(MARKET_NAME);
  if (!list) return {};
  const [headers] = await readValues(within(list, 0, 0, 1, list.width));
  const [last] = await readValues(within(list, list.height - 1, 0, 1, list.width));
  const [quotedSpot, lastExpiry] = ["spot", "expiry"].map((header) => last[headers.indexOf(header)]);
  return {
    ...(typeof quotedSpot === "number" && { quotedSpot }),
    ...(typeof lastExpiry === "number" && { lastExpiry }),
  };
}

/** null if the workbook has no market. */
export async function readMarket(): Promise<Market | null> {
  if ((await findName(MARKET_NAME)) === "missing") return null;
  const spot = await locate(SPOT_NAME);
  if (!spot) return { id: "", name: MARKET_NAME, ...(await stateOf(SPOT_NAME, undefined)) };
  const about = await labelled(spot);
  const [name, date] = [about.get("name"), about.get("date")];
  const [[level]] = await readValues(within(spot, 0, 0));
  const anchor = await cornerOf(MARKET_NAME, spot, LIST_MAKERS);
  const dividends = await locate(DIVIDENDS_NAME);
  const state =
    (await stateOf(MARKET_NAME, anchor)) ??
    (await stateOf(CURVES_NAME, await cornerOf(CURVES_NAME, spot, ["IMPCURVE"]))) ??
    (await stateOf(SPOT_NAME, within(spot, 0, 0))) ??
    (isBusy(date) ? { isBusy: true } : null);
  const title = isBlankOrZero(name) || isErrorCell(name) ? spot.sheet : String(name);
  return {
    id: `${spot.sheet}!${title}`,
    name: title,
    ...(dayOf(date) !== undefined && { date: date as number | string }),
    ...(typeof level === "number" && { spot: level }),
    hasDividends: dividends !== null && !(await readValues(dividends)).flat().every(isBlankOrZero),
    ...(about.has("name") && { underlying: underlyingIn(about.get("underlying")) }),
    anchor,
    ...(await readLastQuote()),
    ...state,
  };
}
