/** For a chain whose headings say too little: the terms that would name its columns, worked out from put–call parity. */
import { groupBy, leastBy, median } from "../../src/math/statistics";
import { isBlankOrZero } from "../cells/cell";
import { dateReadings } from "../cells/date";
import type { Block } from "../cells/values";
import type { Line } from "../tables/block";
import { mostly, sampleOf } from "./columns";
import { looseFigure } from "./fields";

const MOST_ROWS = 2000;
const MOST_COLUMNS = 60;
/** Parity is looked for among these, where the two prices are closest. */
const NEAREST_STRIKES = 12;
const FEWEST_STEPS = 2;
/** The share of the steps from one strike to the next that must keep parity, and how nearly. */
const MOST_STEPS = 0.7;
const SLOPE_TOLERANCE = 0.2;

const EXAMPLE =
  '"strike column=3; call bid column=1; call ask column=2; put bid column=4; put ask column=5", ' +
  'or for one option a row "type column=1; strike column=2; price column=3"';

/** A strike's figures for its call and its put, which may be the same row. */
interface Rung {
  readonly strike: number;
  readonly calls: readonly number[];
  readonly puts: readonly number[];
}

interface Guess {
  readonly terms: readonly string[];
  /** Strikes are larger than any prices that might pass for them. */
  readonly level: number;
}

/** The first row of each strike, which is that of the first expiry. */
function ladder(calls: readonly number[][], puts: readonly number[][], column: number): Rung[] {
  const [callsAt, putsAt] = [calls, puts].map((rows) => groupBy(rows, (row) => row[column]));
  const rungs = [...callsAt].flatMap(([strike, [call]]) => {
    const put = putsAt.get(strike)?.[0];
    return strike > 0 && put ? [{ strike, calls: call, puts: put }] : [];
  });
  return rungs.sort((a, b) => a.strike - b.strike);
}

function atTheMoney(rungs: readonly Rung[], call: number, put: number): Rung[] {
  const priced = rungs.filter(({ calls, puts }) => calls[call] > 0 && puts[put] > 0);
  const crossing = priced.findIndex(({ calls, puts }) => calls[call] < puts[put]);
  const first = Math.max((crossing < 0 ? priced.length : crossing) - NEAREST_STRIKES / 2, 0);
  return priced.slice(first, first + NEAREST_STRIKES);
}

function keepsParity(rungs: readonly Rung[], call: number, put: number): boolean {
  const priced = atTheMoney(rungs, call, put);
  const steps = priced.slice(1).map(({ strike, calls, puts }, i) => {
    const gap = strike - priced[i].strike;
    return [(priced[i].calls[call] - calls[call]) / gap, (puts[put] - priced[i].puts[put]) / gap];
  });
  const kept = steps.filter(([fall, rise]) => Math.abs(fall + rise - 1) < SLOPE_TOLERANCE);
  const bothMove = [0, 1].every((side) =>
    kept.some((step) => step[side] > SLOPE_TOLERANCE && step[side] < 1),
  );
  return bothMove && kept.length >= Math.max(FEWEST_STEPS, MOST_STEPS * steps.length);
}

/** Two of a side's columns are a bid and an ask if the one is hardly ever above the other. Of several such, the widest. */
function bidAndAsk(rows: readonly (readonly number[])[], columns: readonly number[]): number[] {
  const spreads = columns.flatMap((bid) =>
    columns.flatMap((ask) => {
      const gaps = rows.filter((row) => row[bid] > 0 && row[ask] > 0).map((row) => row[ask] - row[bid]);
      return gaps.filter((gap) => gap > 0).length > 0.9 * gaps.length
        ? [{ bid, ask, gap: median(gaps) }]
        : [];
    }),
  );
  const widest = spreads.length > 0 && leastBy(spreads, ({ gap }) => -gap);
  return widest ? [widest.bid, widest.ask] : [columns[0]];
}

/** One column of dates is taken for the expiries unasked. Of several, it is the one with the latest. */
function expiryTerms(lines: Block): string[] {
  const dated = [...lines[0].keys()].slice(0, MOST_COLUMNS).flatMap((column) => {
    const days = sampleOf(lines, column).map((cell) =>
      typeof cell === "string" ? dateReadings(cell)[0] : NaN,
    );
    return mostly(days, Boolean) ? [{ column, day: median(days.filter(Boolean)) }] : [];
  });
  return dated.length > 1 ? [`expiry column=${leastBy(dated, ({ day }) => -day).column + 1}`] : [];
}

function priceTerms(prefix: string, columns: readonly number[]): string[] {
  const words = columns.length > 1 ? ["bid", "ask"] : ["price"];
  return words.map((word, i) => `${prefix}${word} column=${columns[i] + 1}`);
}

/** `type` is the column that parts `calls` from `puts`; null where each row holds both. */
function guessesFor(calls: number[][], puts: number[][], type: number | null): Guess[] {
  const columns = [...calls[0].keys()].filter((column) => calls.some((row) => row[column] > 0));
  return columns.flatMap((strike) => {
    const rungs = ladder(calls, puts, strike);
    const others = columns.filter((column) => column !== strike);
    const pairs = others
      .flatMap((call) =>
        (type === null ? others.filter((put) => put !== call) : [call]).map((put) => [call, put]),
      )
      .filter(([call, put]) => keepsParity(rungs, call, put));
    if (pairs.length === 0) return [];
    const [ofCalls, ofPuts] = (["calls", "puts"] as const).map((side, i) =>
      bidAndAsk(
        rungs.map((rung) => rung[side]),
        [...new Set(pairs.map((pair) => pair[i]))],
      ),
    );
    const count = Math.min(ofCalls.length, ofPuts.length);
    const prices =
      type === null
        ? [...priceTerms("call ", ofCalls.slice(0, count)), ...priceTerms("put ", ofPuts.slice(0, count))]
        : [`type column=${type + 1}`, ...priceTerms("", ofCalls)];
    return [
      { terms: [`strike column=${strike + 1}`, ...prices], level: median(rungs.map((rung) => rung.strike)) },
    ];
  });
}

function guessTerms(block: Block): string | null {
  const figuresOf = (line: Line): number[] => line.slice(0, MOST_COLUMNS).map(looseFigure);
  const lines = block
    .slice(0, MOST_ROWS)
    .filter((line) => figuresOf(line).filter((value) => value > 0).length > 1);
  if (lines.length <= FEWEST_STEPS) return null;
  const rows = lines.map(figuresOf);
  const typed = [...rows[0].keys()].flatMap((column) => {
    const kinds = [...groupBy(rows.keys(), (i) => lines[i][column])].filter(
      ([, own]) => own.length > FEWEST_STEPS,
    );
    if (kinds.length !== 2 || kinds.every(([cell]) => isBlankOrZero(cell))) return [];
    const [first, second] = kinds.map(([, own]) => own.map((i) => rows[i]));
    return [...guessesFor(first, second, column), ...guessesFor(second, first, column)];
  });
  const guesses = typed.length > 0 ? typed : guessesFor(rows, rows, null);
  return guesses.length > 0
    ? [...leastBy(guesses, ({ level }) => -level).terms, ...expiryTerms(lines)].join("; ")
    : null;
}

/** The end of a message about a column that was not found. */
export function howToName(rows: Block): string {
  const guess = guessTerms(rows);
  return guess
    ? `Name its columns in the terms, by number or heading. By the figures, they are "${guess}".`
    : `Name its columns in the terms, by number or heading, as in ${EXAMPLE}.`;
}
