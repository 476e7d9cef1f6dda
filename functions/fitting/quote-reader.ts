/** Reads the quotes in `vol`. Many cells give the same quotes, and reading them costs several prices, so it is done once. */
import { LRUCache } from "lru-cache";
import type { CalibrationRequest } from "../../src/calibration/fit/request";
import { InputError } from "../../src/failure";
import type { Conventions } from "../../src/market/conventions";
import type { Curve } from "../../src/market/curve";
import type { Dividend } from "../../src/market/market";
import { describe } from "../cells/cell";
import type { Block, InputCell } from "../cells/values";
import { sorted, toQuotes } from "../market/quotes";
import { carryOf, isOnFuture, statedSpot } from "../market/quotes/carry";
import type { QuoteTable } from "../market/quotes/entries";
import { readQuoteTable } from "../market/quotes/layout";
import { columnOf, countColumns } from "../market/quotes/list";
import { readTermStructure } from "../market/quotes/term-structure";
import type { QuoteLayout } from "../market/vol";
import type { Options } from "../settings/read";
import { RecentReadings } from "../tables/recent";
import { findTable } from "../tables/table";

/** The market arguments beside `vol`, as they were quoted. */
export interface Beside {
  readonly spot: number;
  readonly rate: Curve;
  /** null where it is left out. */
  readonly yield: Curve | null;
  readonly dividends: readonly Dividend[];
  readonly conventions: Conventions | null;
  readonly options: Options;
}

export interface Reading {
  /** At the quotes' own spot if they state one, and else at the spot in use. */
  readonly request: CalibrationRequest;
  /** The request as text, by which the engine knows it. */
  readonly key: string;
  readonly hasForwards: boolean;
  /** Whether the strikes were worked out from the spot. */
  readonly isMoneyness: boolean;
}

interface List extends QuoteTable {
  readonly spot: number | null;
}

const MOST_READINGS = 4;

const isCarry = (heading: InputCell): boolean => ["forward", "yield"].includes(columnOf(heading) ?? "");

/** Only a list with strikes sets the market, and a term structure's forwards must not seem to. */
function refuseOwnCarry(block: Block): void {
  const heading = findTable(block, { score: (line) => countColumns(line) - 1, enough: 1 })?.header.find(
    isCarry,
  );
  if (heading === undefined) return;
  throw new InputError(
    `vol has the column ${describe(heading)} but no strikes, and a term structure holds only vols. ` +
      `Leave that column out and give yield, or add the column strike.`,
  );
}

export class QuoteReader {
  private static readonly recent = new RecentReadings<QuoteReader>();

  private readonly lists = new LRUCache<string, List>({
    max: MOST_READINGS,
  });
  private readonly readings = new LRUCache<string, Reading>({ max: MOST_READINGS });

  private constructor(
    private readonly block: Block,
    private readonly layout: QuoteLayout,
  ) {}

  /** The reader of these very cells. */
  static of(block: Block, layout: QuoteLayout): QuoteReader {
    return this.recent.of(block, layout, (cells) => new QuoteReader(cells, layout));
  }

  /** An `implied` table is only a vol, and never the whole market. */
  ownSpot(beside: Beside): number | null {
    return this.layout === "quotes" ? this.list(beside).spot : null;
  }

  read(beside: Beside): Reading {
    const { spot, rate, yield: carried, dividends, conventions, options } = beside;
    const [today, smoothness] = [options.get("today"), options.get("smoothness") ?? null];
    const isImplied = this.layout === "implied";
    const given = {
      spot: this.ownSpot(beside) ?? spot,
      rate,
      yield: carried ?? (isImplied ? 0 : null),
      dividends,
    };
    const name = JSON.stringify([given, conventions, today, smoothness]);
    let reading = this.readings.get(name);
    if (reading) return reading;
    const table = isImplied ? readQuoteTable(this.block, { name: "vol", today, spot }) : this.list(beside);
    const entries = isImplied ? sorted(table.entries) : table.entries;
    const carry = carryOf(entries, given, conventions, "vol");
    const request = { quotes: toQuotes({ ...table, entries }, carry, "vol"), carry, smoothness };
    const hasForwards = entries.some(({ stated }) => stated?.forward !== undefined);
    this.readings.set(
      name,
      (reading = { request, key: JSON.stringify(request), hasForwards, isMoneyness: table.isMoneyness }),
    );
    return reading;
  }

  private list({ conventions, options }: Beside): List {
    const [today, isFuture] = [options.get("today"), isOnFuture(conventions)];
    const key = `${today},${isFuture}`;
    let list = this.lists.get(key);
    if (list) return list;
    const context = { name: "vol", today, spot: null };
    if (this.layout === "term structure") refuseOwnCarry(this.block);
    const table =
      this.layout === "quotes"
        ? readQuoteTable(this.block, context)
        : {
            entries: readTermStructure(this.block, context).map((point) => ({ ...point, strike: 1 })),
            isMoneyness: true,
          };
    const entries = sorted(table.entries);
    this.lists.set(key, (list = { ...table, entries, spot: statedSpot(entries, isFuture, "vol") }));
    return list;
  }
}
