import { showDate } from "../../functions/cells/date";
import { contentOf, fromTyped } from "../settings/choices";
import { dayOf } from "../stored/market";
import { writeSettings } from "../stored/settings";
import { SETTINGS } from "../stored/settings-sheet";
import type { Ask } from "../workbook/selection";

export const TODAY_SETTING = SETTINGS.find(({ name }) => name === "today")!;

export function showDay(date: number | string): string {
  return showDate(dayOf(date)!);
}

/** `date` is a serial number, or text that the functions read as a date. */
export async function setValuationDate(date: number | string, ask: Ask): Promise<void> {
  const content = typeof date === "number" ? date : contentOf(fromTyped(TODAY_SETTING, date));
  await writeSettings([{ setting: TODAY_SETTING, content }], ask);
}
