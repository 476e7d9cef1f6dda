/** The sheet of a market that has been replaced still calculates, and must not pass for the current one. */
import { CURVES_NAME, MARKET_NAME, SPOT_NAME } from "../stored/names";
import { parseArea, type Place } from "../workbook/address";
import { isProtected, readCells } from "../workbook/read";
import { writeLayout } from "../workbook/write";
import { TITLE } from "./market-sheet";

/** A sheet that the user has retitled or protected is left as it is. */
export async function markReplaced({ sheet }: Place): Promise<void> {
  const { values, formulas } = await readCells({ sheet, ...parseArea("A1") });
  if (values[0][0] !== TITLE || formulas[0][0] || (await isProtected(sheet))) return;
  const note = `${MARKET_NAME}, ${SPOT_NAME} and ${CURVES_NAME} refer to another sheet now, whatever the headings here say.`;
  await writeLayout(sheet, { patches: [{ at: "A1", rows: [["A replaced market"], [note]] }], styles: [] });
}
