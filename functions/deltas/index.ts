/** Reads a table of tenors against ATM vols, risk reversals and butterflies, or against vols by delta. */
import type { Quoted, Structure, TenorQuotes } from "../../src/calibration/deltas/quotes";
import { InputError, show } from "../../src/failure";
import { SAME_TIME } from "../../src/market/market";
import { groupBy } from "../../src/math/statistics";
import { describe } from "../cells/cell";
import type { Today } from "../cells/time";
import type { Block } from "../cells/values";
import { checkDateCount } from "../limits";
import { isGap } from "../market/quotes/entries";
import { expiryReader, unitIn } from "../market/quotes/expiries";
import { Figures } from "./figures";
import type { Instrument } from "./headings";
import { readLayout, type Column } from "./layout";

export interface Tenor extends Omit<TenorQuotes, "scale"> {
  readonly expiry: number;
}

/** The columns of one instrument at one delta. */
type Group = readonly Column[];

/** A strangle's smile is a polynomial through every wing, which more than these would make wild. */
const MOST_STRUCTURES = 10;

function groupsOf(columns: readonly Column[]): Group[] {
  const groups = [...groupBy(columns, ({ instrument, size }) => `${instrument} ${show(size)}`).values()];
  for (const group of groups) {
    const prices = group.map(({ price }) => price ?? "mid");
    const twin = prices.findIndex((price, i) => prices.indexOf(price) < i);
    if (twin < 0) continue;
    throw new InputError(
      `table has the heading ${group[twin].label} after ${group[prices.indexOf(prices[twin])].label}, and they mean the same. ` +
        `Tell them apart as Put and Call, or as Bid and Ask.`,
    );
  }
  return groups;
}

/** Each risk reversal with the butterfly at its delta. */
function pairUp(groups: readonly Group[]): [reversal: Group, butterfly: Group][] {
  const find = (wanted: Instrument, delta: number): Group | undefined =>
    groups.find(([{ instrument, size }]) => instrument === wanted && show(size) === show(delta));
  const pairs = groups.flatMap(([{ instrument, size, label }]): [Group, Group][] => {
    if (instrument !== "reversal" && instrument !== "butterfly") return [];
    const [reversal, butterfly] = [find("reversal", size), find("butterfly", size)];
    if (reversal && butterfly && find("atm", 0))
      return instrument === "reversal" ? [[reversal, butterfly]] : [];
    const lacking = reversal && butterfly ? "ATM" : `${show(100 * size)}D ${reversal ? "BF" : "RR"}`;
    throw new InputError(`table has ${label} but no "${lacking}", and a wing's vol needs it. Add it.`);
  });
  if (pairs.length <= MOST_STRUCTURES) return pairs.sort(([[a]], [[b]]) => b.size - a.size);
  throw new InputError(
    `table has risk reversals at ${pairs.length} deltas, and the limit is ${MOST_STRUCTURES}.`,
  );
}

/** Blanks can arrive as 0, and beside a smile, a risk reversal and a butterfly that are both 0 are not meant. */
function withoutBlanks(tenors: readonly Tenor[]): readonly Tenor[] {
  const isQuoted = ({ reversal, butterfly }: Structure): boolean => reversal.mid !== 0 || butterfly.mid !== 0;
  if (!tenors.some(({ structures }) => structures.some(isQuoted))) return tenors;
  return tenors.map((tenor) => ({ ...tenor, structures: tenor.structures.filter(isQuoted) }));
}

function readRow(
  groups: readonly Group[],
  pairs: readonly (readonly [Group, Group])[],
  quoteOf: (group: Group) => Quoted | null,
  label: string,
): Omit<Tenor, "expiry"> {
  const atmGroup = groups.find(([{ instrument }]) => instrument === "atm");
  const atm = atmGroup ? quoteOf(atmGroup) : null;
  const structures = pairs.flatMap((pair): Structure[] => {
    const [reversal, butterfly] = pair.map(quoteOf);
    if (reversal && butterfly && atm) return [{ size: pair[0][0].size, reversal, butterfly }];
    if (!reversal?.mid && !butterfly?.mid) return [];
    const [lacking] = atm ? pair[reversal ? 1 : 0] : (atmGroup as Group);
    throw new InputError(
      `table's ${lacking.label} at ${label} is missing, and that delta's wings need it. Fill it in, or clear the other quotes there.`,
    );
  });
  const outrights = groups.flatMap((group) => {
    const [{ instrument: side, size }] = group;
    if (side !== "call" && side !== "put") return [];
    const quote = quoteOf(group);
    return quote ? [{ side, size, ...quote }] : [];
  });
  return { label, atm, structures, outrights };
}

function withoutRepeats(tenors: readonly Tenor[]): Tenor[] {
  const quotesOf = ({ atm, structures, outrights }: Tenor): string =>
    JSON.stringify([atm, structures, outrights]);
  return tenors.filter((tenor, i) => {
    const before = tenors[i - 1];
    if (i === 0 || tenor.expiry - before.expiry > SAME_TIME) return true;
    if (quotesOf(tenor) === quotesOf(before)) return false;
    throw new InputError(
      `table has different quotes at ${before.label} and ${tenor.label}, which are one expiry. Keep one row for each tenor.`,
    );
  });
}

/** The tenors after today that have a quote, by expiry. */
export function readDeltaTable(block: Block, today: Today): Tenor[] {
  const layout = readLayout(block);
  checkDateCount("table", layout.tenors.length);
  const groups = groupsOf(layout.columns);
  const pairs = pairUp(groups);
  const outright = layout.columns.find(({ instrument }) => instrument === "call" || instrument === "put");
  if (outright && pairs.length > 0) {
    throw new InputError(
      `table has both ${pairs[0][0][0].label} and ${outright.label}. Select the risk reversals and butterflies, or the vols by delta.`,
    );
  }
  const figures = new Figures(layout);
  const readExpiry = expiryReader(layout.tenors, unitIn(layout.tenorHeading), today);
  const tenors = layout.tenors.flatMap((cell, row): Tenor[] => {
    if (layout.columns.every(({ cells }) => isGap(cells[row]))) return [];
    const expiry = readExpiry(cell, "A tenor of table");
    if (expiry === null) return [];
    const label = describe(cell);
    return [{ expiry, ...readRow(groups, pairs, (group) => figures.quote(group, row, label), label) }];
  });
  if (tenors.some(({ atm, outrights }) => atm !== null || outrights.length > 0))
    return withoutRepeats(withoutBlanks(tenors.sort((a, b) => a.expiry - b.expiry)));
  throw new InputError(`table holds no vol with a tenor after today. Check the range and "today=".`);
}
