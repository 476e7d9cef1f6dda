/** A curve laid out as the US Treasury publishes it: tenors along the header, and a row for each date. */
import { InputError, show } from "../../src/failure";
import { cleanText, isBlank, isBlankOrZero } from "../cells/cell";
import { dateReadings } from "../cells/date";
import { isNumberless, looseNumber } from "../cells/number";
import { serialOf, tenorYears, type Today } from "../cells/time";
import type { Block, InputCell } from "../cells/values";
import { filledIn, type Line } from "../tables/block";
import { dateIn } from "../tables/dates";
import { labelsOf } from "../tables/lines";
import { settleNotation } from "../tables/notation";
import { powerInNotes } from "../tables/units";
import type { CurveLayout, CurveName } from "./curve-layout";

const TREASURY_TENOR = /^[\d.]+ (Mo|Month|Yr)$/;
/** The serial number of 1 January 1960. */
const EARLIEST_DATE = 21916;
/** Figures that are all under this could be fractions. */
const LEAST_PERCENT = 0.1;
const LEAST_FIRST_FACTOR = 0.8;

/** FRED's names for the Treasury's tenors, such as DGS3MO and DGS10. */
const FRED_SERIES = /^DGS(\d+)(MO)?$/;

function asTenor(cell: InputCell): InputCell {
  const [, count, months] = (typeof cell === "string" && FRED_SERIES.exec(cell)) || [];
  return count ? `${count} ${months ? "Mo" : "Yr"}` : cell;
}

const isTenor = (cell: InputCell): boolean =>
  typeof cell === "string" && Number.isNaN(looseNumber(cell)) && tenorYears(cell) !== null;
const isDate = (cell: InputCell): boolean =>
  looseNumber(cell) >= EARLIEST_DATE || (typeof cell === "string" && dateReadings(cell).length > 0);

/** The Treasury's own headings mean percents, unless the figures fall as discount factors do. */
function areTreasuryPercents(tenors: Line, cells: Line, name: CurveName): boolean {
  if (!tenors.every((tenor) => TREASURY_TENOR.test(cleanText(String(tenor))))) return false;
  const figures = cells.filter((cell) => !/%|bp/i.test(String(cell))).map(looseNumber);
  const largest = Math.max(...figures.map(Math.abs));
  if (largest > 0 && largest < LEAST_PERCENT) {
    throw new InputError(
      `${name} reaches only ${show(largest)}, so its unit is unclear. Write percents as text, such as "${show(largest)}%", or head the dates "${name} (decimal)".`,
    );
  }
  const falls = figures.every((figure, i) => (i === 0 ? figure <= 1 : figure < figures[i - 1]));
  return !(falls && figures[0] > LEAST_FIRST_FACTOR);
}

/** null for any other layout. The heading over the dates serves as that of the figures. */
export function curveByDate(range: Block, name: CurveName, today: Today): CurveLayout | null {
  const top = range.findIndex((line) => line.map(asTenor).filter(isTenor).length > 1);
  if (top < 0) return null;
  const block = settleNotation(range);
  const header = block[top].map(asTenor);
  const corner = header.findIndex(isTenor) - 1;
  if (corner < 0 || isDate(header[corner]) || !filledIn(header.slice(corner + 1)).every(isTenor)) return null;
  const dated = block.slice(top + 1).filter((line) => !line.slice(corner + 1).every(isBlankOrZero));
  if (dated.length === 0 || !dated.every((row) => isDate(row[corner]))) return null;
  const isToday = (row: Line): boolean =>
    today !== undefined &&
    dateIn(row[corner], name, "Write them as 2027-06-18.") === Math.floor(serialOf(today));
  const rows = dated.length > 1 ? dated.filter(isToday) : dated;
  if (rows.length !== 1) {
    throw new InputError(
      `${name} has a curve for each of ${dated.length} dates. Select the header and the row of one date, or give one of them as "today=".`,
    );
  }
  // A tenor that was not issued on the day is blank, or "N/A".
  const isQuoted = (cell: InputCell): boolean =>
    !isBlank(cell) && !(typeof cell === "string" && isNumberless(cell));
  const quoted = [...header.keys()].filter((i) => isTenor(header[i]) && isQuoted(rows[0][i]));
  const [tenors, cells] = [header, rows[0]].map((line) => quoted.map((i) => line[i]));
  const [heading, notes] = [labelsOf(header)[corner], block.slice(0, top)];
  const isPlain = /^((observation )?date)?$/.test(heading) && powerInNotes(notes) === null;
  const label = isPlain && areTreasuryPercents(tenors, cells, name) ? "%" : heading;
  return { times: { label: "tenor", cells: tenors }, figures: { label, cells }, others: [], notes };
}
