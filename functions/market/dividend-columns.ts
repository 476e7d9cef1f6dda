/** Which columns of a table of dividends hold the ex-dates and the amounts. */
import { InputError } from "../../src/failure";
import { describe } from "../cells/cell";
import { dateReadings } from "../cells/date";
import { looseNumber } from "../cells/number";
import { isSerial } from "../cells/time";
import type { Block, InputCell } from "../cells/values";
import { cellsAt } from "../tables/block";
import { isWords, labelsOf } from "../tables/lines";
import { byKinds, findTable, type FoundTable } from "../tables/table";
import { TIME_LABEL } from "../tables/times";
import { hasOwnUnit, powerUnder } from "../tables/units";

export interface Layout {
  readonly rows: Block;
  readonly timeLabel: string;
  /** Column numbers. One that is not there reads as blank. */
  readonly time: number;
  readonly cash: number;
  readonly fraction: number;
  /** The power of ten that turns a bare fraction, as it is written, into a share of the spot. */
  readonly power: number;
  /** The heading of the fractions, if they may only be the cash amounts over again. */
  readonly restating?: string;
}

const FRACTION_LABEL = /fraction|proportion|percent|%|yield/;
const CASH_LABEL = /cash|amount|div|value|size/;
const SEARCH = byKinds(TIME_LABEL, new RegExp(`${CASH_LABEL.source}|${FRACTION_LABEL.source}`));
const EX_DATE = /\b(ex|xd)\b|\bex(date|div)/;
const ANNOUNCED = /declar|announc/;
/** Failing an ex-date, any other time is preferred to these, and they to each other in this order. */
const STAND_INS = [/record/, /pay/, /^year$/, ANNOUNCED];
/** Figures that describe a payment, and are none. */
const NO_AMOUNT = /freq|change|chg|growth|payout ratio|split|factor|frank|\btax\b|\bseq|(\b|sec)id$/;
/** An amount that gives way to any other. */
const RESTATED = /adj|annual/;
const SECOND_PAYMENT = /special|extra/;
const LEAST_PERCENT = 0.1;

function timeAmong(labels: readonly string[]): number {
  const rank = (label: string): number =>
    EX_DATE.test(label) ? -2 : STAND_INS.findIndex((kind) => kind.test(label));
  const dated = labels.filter((label) => EX_DATE.test(label) || TIME_LABEL.test(label));
  const best = dated.sort((a, b) => rank(a) - rank(b)).at(0);
  if (best === undefined) return 0;
  if (EX_DATE.test(best) || !ANNOUNCED.test(best)) return labels.indexOf(best);
  throw new InputError(
    `dividends has the dates ${describe(best)}, but needs the ex-dates. Add their column.`,
  );
}

/**
 * Vendors print one payment both ways, against its date. A yield is a part of its own beside "cash", where it is called
 * a fraction, and in the three plain columns of a schedule that has no dates.
 */
function mayRestate({ header, rows }: FoundTable, time: number, cash: number, fraction: number): boolean {
  const labels = labelsOf(header);
  if (!/yield/.test(labels[fraction]) || /fraction|proportion/.test(labels[fraction])) return false;
  const isDate = (cell: InputCell): boolean => isSerial(cell) || dateReadings(String(cell)).length > 0;
  const isDated = /date/.test(labels[time]) || cellsAt(rows, time).some(isDate);
  const isPlain = labels.filter(Boolean).length === 3 && labels[fraction] === "yield";
  return labels[cash] !== "cash" && (isDated || !isPlain);
}

/** null where the range has no header. */
export function headedLayout(block: Block): Layout | null {
  const table = findTable(block, SEARCH);
  if (!table) return null;
  const { header, rows } = table;
  const labels = labelsOf(header);
  const time = timeAmong(labels);
  const isText = (i: number): boolean => rows.length > 0 && cellsAt(rows, i).every(isWords);
  const hasNumbers = (i: number): boolean => rows.some((row) => typeof row[i] === "number" && row[i] !== 0);
  const others = [...labels.keys()].filter((i) => i !== time && labels[i] && !TIME_LABEL.test(labels[i]));
  const amounts = others.filter((i) => !isText(i) && !NO_AMOUNT.test(labels[i]));
  const fraction = amounts.find((i) => FRACTION_LABEL.test(labels[i])) ?? -1;
  const named = amounts.filter((i) => i !== fraction && CASH_LABEL.test(labels[i]));
  const second = time === 0 && fraction !== 1 && labels.length <= 3 ? 1 : -1;
  const cash = named.find((i) => !RESTATED.test(labels[i])) ?? named.at(0) ?? second;
  // A download has columns of text, and figures of all kinds. In a table that was typed, every figure is meant.
  const isDownload = others.some((i) => i !== cash && i !== fraction && !hasNumbers(i));
  const mayBePayment = (i: number): boolean =>
    !RESTATED.test(labels[i]) && (!isDownload || SECOND_PAYMENT.test(labels[i]));
  const unread = amounts.find((i) => i !== cash && i !== fraction && hasNumbers(i) && mayBePayment(i));
  if (labels.length < 2 || (cash < 0 && fraction < 0) || unread !== undefined) {
    const mend = unread === undefined ? "" : ` Leave out ${describe(header[unread])}, or add it to the cash.`;
    throw new InputError(
      `dividends has the header ${describe(labels.join(", "))}. Head its columns time, cash and fraction.${mend}`,
    );
  }
  // A cell that is formatted as a percent holds a fraction, whatever its heading says.
  const isScaled = cellsAt(rows, fraction).some(
    (cell) => !hasOwnUnit(cell) && looseNumber(cell) >= LEAST_PERCENT,
  );
  const power = isScaled ? (powerUnder(labels[fraction]) ?? 0) : 0;
  const restating = mayRestate(table, time, cash, fraction) ? describe(header[fraction]) : undefined;
  const third = labels[2] === "" ? 2 : -1;
  return {
    rows,
    timeLabel: labels[time],
    time,
    cash,
    fraction: fraction < 0 ? third : fraction,
    power,
    restating,
  };
}
