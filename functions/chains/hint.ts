/** For a chain whose headings say too little: the terms that would name its columns, worked out from put–call parity. */
import { groupBy, leastBy, median } from "../../src/math/statistics";
import { isBlankOrZero } from "../cells/cell";
import { dateReadings } from "../cells/date";
import type { Block, InputCell } from "../cells/values";
import type { Line } from "../tables/block";
import { mostly, sampleOf, type ChainTable } from "./columns";
import { looseFigure } from "./fields";
import { meaningOfHeading } from "./headings";
import { readSymbol } from "./symbols";

const MOST_ROWS = 2000;
const MOST_COLUMNS = 60;
const MOST_TITLES = 10;
/** Parity is looked for among these, where the two prices are closest. */
const NEAREST_STRIKES = 12;
const FEWEST_STEPS = 2;
const SHORTEST_RUN = 5;
/** Columns that miss parity by this much more than the best, for each unit of strike, are not the strikes. */
const SAME_MISS = 0.02;
/** An option at the money is seldom worth less than this share of its strike. */
const LEAST_VALUE = 0.002;
/** The share of the steps from one strike to the next that must keep parity, and how nearly. */
const MOST_STEPS = 0.7;
const SLOPE_TOLERANCE = 0.2;
/** The share of a long chain's quotes that may be crossed. */
const MOST_CROSSED = 0.02;
/** A mark is halfway on this share of the rows, to within its rounding. */
const MOST_HALFWAY = 0.9;
/** As a share of the range of a side's prices. */
const WIDEST_SPREAD = 0.1;
const CENT = 0.0101;
/** The serial numbers of the years 2000 to 2059. */
const SERIALS = [36525, 58441];

const EXAMPLE =
  '"strike column=3; call bid column=1; call ask column=2; put bid column=4; put ask column=5", ' +
  'or for one option a row "type column=1; strike column=2; price column=3"';

/** A strike's figures for its call and its put, which may be the same row. */
interface Rung {
  readonly strike: number;
  readonly calls: readonly number[];
  readonly puts: readonly number[];
}

type Figures = readonly (readonly number[])[];

interface Guess {
  /** The column of the strikes. */
  readonly strike: number;
  readonly terms: readonly string[];
  /** Strikes are larger than any prices that might pass for them. */
  readonly level: number;
  /** By how much call less put misses a fall of 1 for each unit of strike. */
  readonly miss: number;
  /** The price at the money. */
  readonly value: number;
}

/** Where the expiries follow one another, the first ends as the strikes turn back. */
function firstRun(rows: Figures, column: number): Figures {
  const steps = rows.slice(1).map((row, i) => Math.sign(row[column] - rows[i][column]));
  const way = steps.find((step) => step !== 0) ?? NaN;
  const run = rows.slice(0, steps.indexOf(-way) + 1);
  return new Set(run.map((row) => row[column])).size >= SHORTEST_RUN ? run : rows;
}

/** The first row of each strike, which is that of the first expiry. */
function ladder(calls: Figures, puts: Figures, column: number): Rung[] {
  const [callsAt, putsAt] = [calls, puts].map((rows) =>
    groupBy(firstRun(rows, column), (row) => row[column]),
  );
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

/** From each strike to the next, the call's fall and the put's rise for each unit of strike. */
function stepsOf(priced: readonly Rung[], call: number, put: number): number[][] {
  return priced.slice(1).map(({ strike, calls, puts }, i) => {
    const gap = strike - priced[i].strike;
    return [(priced[i].calls[call] - calls[call]) / gap, (puts[put] - priced[i].puts[put]) / gap];
  });
}

function keepsParity(rungs: readonly Rung[], call: number, put: number): boolean {
  const steps = stepsOf(atTheMoney(rungs, call, put), call, put);
  const kept = steps.filter(([fall, rise]) => Math.abs(fall + rise - 1) < SLOPE_TOLERANCE);
  const bothMove = [0, 1].every((side) =>
    kept.some((step) => step[side] > SLOPE_TOLERANCE && step[side] < 1),
  );
  return bothMove && kept.length >= Math.max(FEWEST_STEPS, MOST_STEPS * steps.length);
}

/** Whether a column stands halfway between two others, as a mark does. */
function isMiddle(rows: Figures, column: number, others: readonly number[]): boolean {
  const isBetween = (low: number, high: number): boolean => {
    const live = rows.filter((row) => row[low] > 0 && row[high] > 0);
    const inside = live.filter((row) => row[low] < row[column] && row[column] < row[high]);
    const halfway = live.filter(
      (row) =>
        Math.abs(2 * row[column] - row[low] - row[high]) <= Math.max((row[high] - row[low]) / 10, CENT),
    );
    return inside.length > live.length / 2 && halfway.length > MOST_HALFWAY * live.length;
  };
  return others.some((low) => others.some((high) => isBetween(low, high)));
}

/** Bids run out sooner than asks, so only one of the two may show parity. The other keeps a steady distance from it. */
function withOtherSide(rows: Figures, columns: readonly number[]): readonly number[] {
  if (columns.length > 1) return columns;
  const [known] = columns;
  const follows = (column: number): boolean => {
    const live = rows.filter((row) => row[known] > 0 && row[column] > 0);
    const gaps = live.map((row) => row[column] - row[known]);
    const [gap, prices] = [median(gaps), live.map((row) => row[known])];
    const isSmall = Math.abs(gap) < WIDEST_SPREAD * (Math.max(...prices) - Math.min(...prices));
    const steady = gaps.filter((each) => Math.abs(each - gap) < Math.abs(gap));
    return live.length >= SHORTEST_RUN && isSmall && steady.length > MOST_HALFWAY * live.length;
  };
  return [known, ...[...rows[0].keys()].filter(follows)];
}

/** A bid is not above its ask. Of several such pairs of a side's columns, the closest neighbours, with the bid first. */
function bidAndAsk(rows: Figures, keepingParity: readonly number[]): number[] {
  const columns = withOtherSide(rows, keepingParity);
  const ends = columns.filter((column) => !isMiddle(rows, column, columns));
  const spreads = ends.flatMap((bid) =>
    ends.flatMap((ask) => {
      const gaps = rows.filter((row) => row[bid] > 0 && row[ask] > 0).map((row) => row[ask] - row[bid]);
      const isSpread =
        mostly(gaps, (gap) => Number(gap) > 0) &&
        gaps.filter((gap) => gap < 0).length <= MOST_CROSSED * gaps.length;
      return isSpread ? [{ bid, ask, gap: median(gaps) }] : [];
    }),
  );
  const distance = ({ bid, ask }: (typeof spreads)[number]): number =>
    ask > bid ? ask - bid : bid - ask + 1.5;
  const best = spreads.sort((a, b) => distance(a) - distance(b) || b.gap - a.gap).at(0);
  return best ? [best.bid, best.ask] : [columns[0]];
}

/** The days in a column of dates, written as text or as 20270618, or of a few serial numbers that recur. */
function daysIn(cells: readonly InputCell[]): number[] {
  const { size } = new Set(cells);
  const isSerial = (cell: InputCell): boolean =>
    Number.isInteger(cell) && Number(cell) > SERIALS[0] && Number(cell) < SERIALS[1];
  if (cells.every(isSerial) && size > 1 && size <= cells.length / FEWEST_STEPS) return cells.map(Number);
  return cells.map((cell) =>
    typeof cell === "string" || /^(19|20)\d{6}$/.test(String(cell)) ? dateReadings(String(cell))[0] : NaN,
  );
}

/** One column of dates in text is taken for the expiries unasked. Of several, it is the one with the latest. */
function expiryTerms(lines: Block, strike: number): string[] {
  const dated = [...lines[0].keys()].slice(0, MOST_COLUMNS).flatMap((column) => {
    const cells = sampleOf(lines, column);
    const days = column === strike ? [] : daysIn(cells);
    const isText = mostly(cells, (cell) => typeof cell === "string");
    return mostly(days, Boolean) ? [{ column, isText, day: Math.max(...days.filter(Boolean)) }] : [];
  });
  const isNeeded = dated.length > 1 || dated.some(({ isText }) => !isText);
  return isNeeded ? [`expiry column=${leastBy(dated, ({ day }) => -day).column + 1}`] : [];
}

function priceTerms(prefix: string, columns: readonly number[]): string[] {
  const words = columns.length > 1 ? ["bid", "ask"] : ["price"];
  return words.map((word, i) => `${prefix}${word} column=${columns[i] + 1}`);
}

const pricedColumns = (rows: Figures): number[] =>
  [...rows[0].keys()].filter((column) => rows.some((row) => row[column] > 0));

/** The terms for the prices that keep parity with these strikes. `calls` is `puts` where each row holds both. */
function guessAt(calls: Figures, puts: Figures, strike: number): Guess[] {
  const rungs = ladder(calls, puts, strike);
  const others = pricedColumns(calls).filter((column) => column !== strike);
  const pairs = others
    .flatMap((call) =>
      (calls === puts ? others.filter((put) => put !== call) : [call]).map((put) => [call, put]),
    )
    .filter(([call, put]) => keepsParity(rungs, call, put));
  if (pairs.length === 0) return [];
  const columnsOf = (side: number): number[] => [...new Set(pairs.map((pair) => pair[side]))];
  const [[call, put]] = pairs;
  const near = atTheMoney(rungs, call, put);
  const found = {
    strike,
    level: median(rungs.map((rung) => rung.strike)),
    miss: median(stepsOf(near, call, put).map(([fall, rise]) => Math.abs(fall + rise - 1))),
    value: Math.max(...near.map((rung) => Math.min(rung.calls[call], rung.puts[put]))),
  };
  if (calls !== puts)
    return [{ ...found, terms: priceTerms("", bidAndAsk([...calls, ...puts], columnsOf(0))) }];
  const [ofCalls, ofPuts] = [0, 1].map((side) => bidAndAsk(calls, columnsOf(side)));
  const count = Math.min(ofCalls.length, ofPuts.length);
  const terms = [
    ...priceTerms("call ", ofCalls.slice(0, count)),
    ...priceTerms("put ", ofPuts.slice(0, count)),
  ];
  return [{ ...found, terms }];
}

const guessesFor = (calls: Figures, puts: Figures): Guess[] =>
  pricedColumns(calls).flatMap((strike) => guessAt(calls, puts, strike));

const figuresOf = (line: Line): number[] => line.slice(0, MOST_COLUMNS).map(looseFigure);

/** Symbols give the strikes, the sides and the expiries, of which the one with the most rows is tried. */
function bySymbols(lines: Block): string[] | null {
  const column = lines[0].findIndex((_, i) => mostly(sampleOf(lines, i), readSymbol));
  if (column < 0) return null;
  const options = lines.flatMap((line) => {
    const symbol = readSymbol(line[column]);
    return symbol ? [{ ...symbol, row: [...figuresOf(line), symbol.strike] }] : [];
  });
  const tried = leastBy([...groupBy(options, ({ expiry }) => expiry).values()], ({ length }) => -length);
  const [calls, puts, all] = ["call", "put", null].map((wanted) =>
    tried.filter(({ side }) => side === (wanted ?? side)).map(({ row }) => row),
  );
  const strike = all[0].length - 1;
  const isTall = Math.min(calls.length, puts.length) > FEWEST_STEPS;
  const guess = (isTall ? guessAt(calls, puts, strike) : guessAt(all, all, strike)).at(0);
  return guess ? [`symbol column=${column + 1}`, ...guess.terms] : null;
}

/** A running number keeps parity too, where it steps as the strikes do. `headed` are the columns that a heading calls strikes. */
function likeliest(guesses: readonly Guess[], headed: ReadonlySet<number>): Guess {
  const narrowed = (among: readonly Guess[], holds: (guess: Guess) => boolean): readonly Guess[] =>
    among.some(holds) ? among.filter(holds) : among;
  const named = narrowed(guesses, ({ strike }) => headed.has(strike));
  const sized = narrowed(named, ({ value, level }) => value > LEAST_VALUE * level);
  const largest = leastBy(sized, ({ level }) => -level);
  // Prices pass for strikes as well as strikes do, so only a rival of about the same size counts.
  const rivals = sized.filter(({ level }) => level > largest.level / 2);
  const closest = leastBy(rivals, ({ miss }) => miss);
  return largest.miss > closest.miss + SAME_MISS ? closest : largest;
}

function byStrikes(lines: Block, headed: ReadonlySet<number>): string[] | null {
  const rows = lines.map(figuresOf);
  const typed = [...rows[0].keys()].flatMap((column) => {
    const kinds = [...groupBy(rows.keys(), (i) => lines[i][column])].filter(
      ([, own]) => own.length > FEWEST_STEPS,
    );
    if (kinds.length !== 2 || kinds.every(([cell]) => isBlankOrZero(cell))) return [];
    const [first, second] = kinds.map(([, own]) => own.map((i) => rows[i]));
    return [...guessesFor(first, second), ...guessesFor(second, first)].map((guess) => ({
      ...guess,
      terms: [`type column=${column + 1}`, ...guess.terms],
    }));
  });
  const guesses = typed.length > 0 ? typed : guessesFor(rows, rows);
  if (guesses.length === 0) return null;
  const { strike, terms } = likeliest(guesses, headed);
  return [`strike column=${strike + 1}`, ...terms, ...expiryTerms(lines, strike)];
}

function guessTerms(block: Block): string | undefined {
  const lines = block
    .slice(0, MOST_ROWS)
    .filter((line) => figuresOf(line).filter((value) => value > 0).length > 1);
  const headed = block
    .slice(0, MOST_TITLES)
    .flatMap((line) => [...line.keys()].filter((i) => meaningOfHeading(line[i]).field === "strike"));
  return lines.length > FEWEST_STEPS
    ? (bySymbols(lines) ?? byStrikes(lines, new Set(headed)))?.join("; ")
    : undefined;
}

/** The end of a refusal of the prices, where columns under unknown headings keep parity; else "". */
export function otherPrices({ rows, columns }: ChainTable): string {
  const terms = (guessTerms(rows)?.split("; ") ?? []).filter((term) => /(bid|ask|price) column/.test(term));
  const isUnknown = (term: string): boolean => columns[Number(term.split("=")[1]) - 1]?.field === "unnamed";
  return terms.some(isUnknown)
    ? ` Other columns keep put–call parity. If they hold the prices, add "${terms.join("; ")}" to the terms.`
    : "";
}

/** The end of a message about a column that was not found. */
export function howToName(rows: Block): string {
  const guess = guessTerms(rows);
  return guess
    ? `Name its columns in the terms, by number or heading. By the figures, they are "${guess}", but check them against the headings.`
    : `Name its columns in the terms, by number or heading, as in ${EXAMPLE}.`;
}
