/** What a chain states beside its prices: its style, spot, forwards, rates and implied vols. */
import type { Side } from "../../src/analytic/black";
import type { ExerciseStyle, StatedSpot } from "../../src/calibration/chains/listed";
import { groupBy, median } from "../../src/math/statistics";
import { cleanText } from "../cells/cell";
import { isPercentText, looseNumber } from "../cells/number";
import { bareMedian, fromPercent, PERCENT_ABOVE } from "../market/quotes/entries";
import type { Calendar } from "./calendar";
import { columnOf, sampleOf, type ChainTable, type Column } from "./columns";
import type { Field } from "./headings";
import type { OptionRow, Rows } from "./rows";
import { readRoot, styleOfRoot } from "./symbols";

/** Where a vendor's own calculation fails, it writes a vol such as 0.00001. */
export const PLACEHOLDER_VOL = 0.001;
/** A spot that ticks while a chain is saved moves by less than this. */
const LEAST_BASIS = 0.002;
/** As a fraction, no bare rate is as high as this. */
const RATE_IN_PERCENT = 0.25;

type StyleOfRow = (row: OptionRow) => ExerciseStyle | null;

function styleOfWord(text: string, american: RegExp, european: RegExp): ExerciseStyle | null {
  return american.test(text) ? "american" : european.test(text) ? "european" : null;
}

/** The style that most rows have, by the first sign that most of them show; null where there is none. */
export function statedStyle(table: ChainTable, rows: Rows): [ExerciseStyle, source: string] | null {
  const inColumn = (field: Field, read: (text: string) => ExerciseStyle | null): [StyleOfRow, string][] =>
    table.columns
      .filter((column) => column.field === field)
      .map(({ index, heading }) => [
        ({ cells }) => read(cleanText(String(cells[index] ?? ""))),
        `The column ${heading}`,
      ]);
  const bySymbol: StyleOfRow = ({ symbols }) => {
    const symbol = symbols.find(Boolean);
    return symbol ? styleOfRoot(symbol.root, symbol.isUsListed) : null;
  };
  const signs: [StyleOfRow, string][] = [
    ...inColumn("style", (text) => styleOfWord(text, /^(a|am|amer(ican)?)$/i, /^(e|eu|euro(pean)?)$/i)),
    [bySymbol, "The symbols"],
    ...inColumn("side", (text) => styleOfWord(text, /^[cp]a$|american/i, /^[cp]e$|european/i)),
    ...inColumn("root", (text) => styleOfRoot(readRoot(text.split(" ")[0]), false)),
  ];
  for (const [styleOf, source] of signs) {
    const styles = rows.map(styleOf);
    const style = (["american", "european"] as const).find(
      (each) => styles.filter((own) => own === each).length > rows.length / 2,
    );
    if (style) return [style, source];
  }
  return null;
}

/** A column of the underlying can hold each expiry's future, so it is read at the nearest expiry, and yields to one of spots. */
export function spotsInColumns(table: ChainTable, calendar: Calendar): (StatedSpot & { column: Column })[] {
  const [{ columns }, { rows, expiries }] = [table, calendar];
  const nearest = expiries.reduce(
    (least, expiry) => (expiry > 0 ? Math.min(least, expiry) : least),
    Infinity,
  );
  const first = rows.filter((_, i) => expiries[i] === nearest);
  const spotsIn = (name: Field): (StatedSpot & { column: Column })[] =>
    columns
      .filter(({ field }) => field === name)
      .map((column) => ({
        level: median(first.map(({ cells }) => looseNumber(cells[column.index])).filter((spot) => spot > 0)),
        source: `The column ${column.heading}`,
        isNamed: true,
        column,
      }))
      .filter(({ level }) => level > 0);
  const sides = spotsIn("underlyingSide");
  const middle = {
    ...sides[0],
    level: median(sides.map(({ level }) => level)),
    source: "The middle of the underlying's bid and ask",
  };
  const spots = spotsIn("spot");
  const futures = spots.length > 0 ? forwardColumn(table, calendar) : undefined;
  return [
    ...spots,
    ...spotsIn("underlying").filter(({ column }) => column !== futures),
    ...(sides.length > 1 ? [middle] : []),
  ];
}

/** A column of the underlying holds futures if it moves from one expiry to another. */
export function forwardColumn(table: ChainTable, { rows, expiries }: Calendar): Column | undefined {
  const [named, column] = [columnOf(table, "forward"), columnOf(table, "underlying")];
  if (named || !column) return named;
  const levels = [...groupBy(rows.keys(), (i) => expiries[i]).values()].map((same) =>
    median(same.map((i) => looseNumber(rows[i].cells[column.index])).filter((level) => level > 0)),
  );
  return levels.some((level) => Math.abs(level / levels[0] - 1) > LEAST_BASIS) ? column : undefined;
}

/** The rate in a row, or else in the line that heads it. A 0 in a column may be a blank. */
export function rateReader(table: ChainTable): (row: OptionRow) => number | undefined {
  const column = columnOf(table, "rate");
  if (!column) return ({ section }) => section.rate;
  const sizes = sampleOf(table.rows, column.index).map((cell) => Math.abs(looseNumber(cell)));
  const inPercent = /%|pct|percent/i.test(column.heading) || sizes.some((size) => size > RATE_IN_PERCENT);
  return ({ cells, section }) => {
    const [cell, rate] = [cells[column.index], looseNumber(cells[column.index])];
    return rate ? (inPercent && !isPercentText(cell) ? fromPercent(rate) : rate) : section.rate;
  };
}

/** Reads the file's own vol for the options on one side. Of two columns, the left goes with the prices on the left. */
export function statedVolReader(
  table: ChainTable,
  side: Side | null,
  isLeft: boolean,
): (row: OptionRow) => number | undefined {
  const columns = table.columns.filter(({ field }) => field === "vol");
  const unsided = columns.filter((column) => column.side === null);
  const column = columns.find((each) => side !== null && each.side === side) ?? unsided.at(isLeft ? 0 : -1);
  if (!column) return () => undefined;
  const inPercent = bareMedian(sampleOf(table.rows, column.index)) > PERCENT_ABOVE;
  return ({ cells }) => {
    const cell = cells[column.index];
    const vol = looseNumber(cell) / (inPercent && !isPercentText(cell) ? 100 : 1);
    return vol > PLACEHOLDER_VOL ? vol : undefined;
  };
}
