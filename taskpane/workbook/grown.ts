/** The pane refers to cells by their address, which does not grow when rows are inserted or added. */
import { isBlank } from "../../functions/cells/cell";
import type { Block } from "../../functions/cells/values";
import { parsePlace, type Place, SHEET_HEIGHT, within } from "./address";
import { readValues, usedPart } from "./read";

const MOST_CELLS = 400_000;

const filledIn = (row: Block[number]): number => row.filter((cell) => !isBlank(cell)).length;

/** A total or a footnote fills far fewer cells than a row of the table, or has no number. */
function goesOn(row: Block[number], last: Block[number]): boolean {
  return row.some((cell) => typeof cell === "number") && filledIn(row) > filledIn(last) / 2;
}

/** The table that `link` refers to with the rows that go on under it, or null if none does. Names and spills grow by themselves. */
export async function grownTable(link: string): Promise<Place | null> {
  if (!link.includes("!") || link.endsWith("#")) return null;
  const place = parsePlace(link);
  const room = Math.min(SHEET_HEIGHT - place.row - place.height, Math.floor(MOST_CELLS / place.width));
  if (place.height < 2 || place.width < 2 || room < 1) return null;
  const [last, next] = await readValues(within(place, place.height - 1, 0, 2, place.width));
  if (!goesOn(next, last)) return null;
  const used = (await usedPart(within(place, place.height, 0, room, place.width)))!;
  const rows = await readValues(within(place, place.height, 0, used.height, place.width));
  const end = rows.findIndex((row) => !goesOn(row, last));
  return { ...place, height: place.height + (end < 0 ? rows.length : end) };
}
