/** Option symbols, which hold the side, the strike and the expiry, and tell where an option is listed. */
import type { Side } from "../../src/analytic/black";
import type { ExerciseStyle } from "../../src/calibration/chains/listed";
import type { InputCell } from "../cells/values";
import { cleanText } from "../cells/cell";
import { dateReadings, dateSerial } from "../cells/date";

export interface OptionSymbol {
  readonly root: string;
  readonly side: Side;
  readonly strike: number;
  /** A serial number. */
  readonly expiry: number;
  readonly isUsListed: boolean;
}

const LONGEST_SYMBOL = 100;

/** The index options in the US that are exercised only at expiry. */
const EUROPEAN_ROOT =
  /^(SPX(W|PM|Q)?|XSP(AM)?|SPESG|SPEQ[XW]|NANOS|NDXP?|NQX|XND|RUT(W|Q)?|MRUT|RUI|RL[GV]|VIXW?|VXX\d{2}|SPIKE|DJXW?|XEO|MX(EA|EF|ACW|USA|WLD)|MNX|SOX|XAU|HGX|OSX|UTY|BKX|CBTXW?|MBTXW?)$/;

/** Indices and coins elsewhere whose options are all European. */
const EUROPEAN_ELSEWHERE = new Set(
  "SX5E OESX SX7E SXXP DAX ODAX OSMI UKX AEX IBEX FTSEMIB OMXS30 HSI HSCEI HHI NKY N225 KOSPI2 AS51 XJO TXO NIFTY BANKNIFTY FINNIFTY SENSEX BTC ETH".split(
    " ",
  ),
);

type Parts = Record<string, string>;

interface Format {
  readonly pattern: RegExp;
  readonly isUsListed: boolean;
  expiry(parts: Parts): number | null;
}

const byDigits = ({ year, month, day }: Parts): number | null =>
  dateSerial(2000 + Number(year), Number(month), Number(day));
const MONTH_CODES = "ABCDEFGHIJKLMNOPQRSTUVWX";

const ROOT = String.raw`(?<root>[A-Z][A-Z.]{0,5}\d?)`;
const DIGITS = String.raw`(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)`;
const STRIKE = String.raw`(?<strike>\d{1,9}(?:[.,D]\d{1,6})?)`;

const FORMATS: readonly Format[] = [
  // SPY251001C00500000, as the OCC writes it, and .SPY251001C500.5, as brokers shorten it.
  {
    pattern: new RegExp(
      `^(?:O:|[.$-])?${ROOT} *${DIGITS}(?<side>[CP])(?:(?<thousandths>\\d{8})|${STRIKE})(?:-[A-Z]|\\.U)?$`,
    ),
    isUsListed: true,
    expiry: byDigits,
  },
  // 11 Jan 1075.00 (SPXW1128A1075-E): Cboe's letter gives both the month and the side.
  {
    pattern: new RegExp(
      `(?:^|\\()${ROOT}(?<year>\\d\\d)(?<day>\\d\\d)(?<code>[A-X])${STRIKE}(?:-[A-Z\\d]{1,2})?\\)?$`,
    ),
    isUsListed: true,
    expiry: (parts) => byDigits({ ...parts, month: String((MONTH_CODES.indexOf(parts.code) % 12) + 1) }),
  },
  // SPY_101725C650
  {
    pattern: new RegExp(`^${ROOT}_(?<month>\\d\\d)(?<day>\\d\\d)(?<year>\\d\\d)(?<side>[CP])${STRIKE}$`),
    isUsListed: true,
    expiry: byDigits,
  },
  // SPY US 10/17/25 C650 Equity
  {
    pattern: new RegExp(
      `^${ROOT} US (?<month>\\d\\d?)/(?<day>\\d\\d?)/(?<year>\\d\\d) (?<side>[CP])${STRIKE}(?: [A-Z]+)?$`,
    ),
    isUsListed: true,
    expiry: byDigits,
  },
  // SX5E 10/17/25 C5600 Index: Bloomberg puts the month first on every exchange.
  {
    pattern: new RegExp(
      `^(?<root>[A-Z][A-Z\\d.]{0,6})(?: [A-Z]{2})? (?<month>\\d\\d?)/(?<day>\\d\\d?)/(?<year>\\d\\d) (?<side>[CP])${STRIKE}(?: [A-Z]+)?$`,
    ),
    isUsListed: false,
    expiry: byDigits,
  },
  // BTC-5MAR21-57500-C, BTC-USD-210305-57500-C and AAPL|20251017|250.00C
  {
    pattern: new RegExp(
      `^(?<root>[A-Z][A-Z\\d_]{0,11})(?:-USD[TC]?)?[- |](?<date>\\d\\d?[A-Z]{3}\\d\\d(?:\\d\\d)?|\\d{6}|\\d{8}|\\d{4}-\\d\\d-\\d\\d)[- |]${STRIKE}[- |]?(?<side>C|P)(?:ALL|UT|E)?(?:-USD[TC]?)?$`,
    ),
    isUsListed: false,
    expiry: ({ date }) => dateReadings(/^\d{6}$/.test(date) ? `20${date}` : date)[0] ?? null,
  },
  // SPX Feb 19 2027 6000 Call, as a statement words it.
  {
    pattern: new RegExp(
      `^${ROOT} (?<date>[A-Z]{3,9} ?\\d\\d?,? ?'?\\d{2,4}|\\d\\d? [A-Z]{3,9} \\d{2,4}) \\$?${STRIKE} (?<side>C|P)(?:ALL|UT)?$`,
    ),
    isUsListed: false,
    expiry: ({ date }) => dateReadings(date)[0] ?? null,
  },
];

export function readSymbol(cell: InputCell): OptionSymbol | null {
  if (typeof cell !== "string" || cell.length < 9 || cell.length > LONGEST_SYMBOL) return null;
  const text = cleanText(cell).toUpperCase();
  for (const format of FORMATS) {
    const parts = format.pattern.exec(text)?.groups;
    const expiry = parts && format.expiry(parts);
    if (!parts || !expiry) continue;
    const isCall = parts.code ? MONTH_CODES.indexOf(parts.code) < 12 : parts.side === "C";
    const strike = parts.thousandths
      ? Number(parts.thousandths) / 1000
      : Number(parts.strike.replace(/[,D]/, "."));
    const side = isCall ? "call" : "put";
    if (strike > 0) return { root: parts.root, side, strike, expiry, isUsListed: format.isUsListed };
  }
  return null;
}

/** null where the root does not settle it. */
export function styleOfRoot(root: string, isUsListed: boolean): ExerciseStyle | null {
  if (EUROPEAN_ROOT.test(root)) return "european";
  return isUsListed ? "american" : EUROPEAN_ELSEWHERE.has(root) ? "european" : null;
}

/** The side that a cell of a type column names. */
export function readSide(cell: InputCell): Side | null {
  if (typeof cell !== "string" || cell.length > LONGEST_SYMBOL) return null;
  const word = cleanText(cell)
    .toLowerCase()
    .replace(/european|american|[^a-z\d]/g, "");
  return /^(c[ea]?|call(option)?s?)$/.test(word)
    ? "call"
    : /^(p[ea]?|put(option)?s?)$/.test(word)
      ? "put"
      : null;
}

/** The side in a column that says whether an option is a call. */
export function readFlag(cell: InputCell): Side | null {
  const flag = cleanText(String(cell));
  return /^(true|1)$/i.test(flag) ? "call" : /^(false|0|-1)$/i.test(flag) ? "put" : null;
}

/** The name in a column of underlyings; "" where there is none. */
export function readRoot(cell: InputCell): string {
  const name = typeof cell === "string" ? cleanText(cell).toUpperCase() : "";
  return /^\W?([A-Z][A-Z.]{0,11}\d?)$/.exec(name)?.[1] ?? "";
}
