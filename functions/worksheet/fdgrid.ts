/** FDGRID: the backward solution, by spot and time. */
import { InputError, show } from "../../src/failure";
import type { ValueGrid } from "../../src/requests/requests";
import { SAME_TIME } from "../../src/market/market";
import { SCHEME_DEFAULTS } from "../../src/requests/scheme-options";
import type { Block } from "../cells/values";
import type { WorksheetFunction } from "./common/declaration";
import { checkMoves, checkResultSize } from "../limits";
import { optionBlocks } from "../book/blocks";
import { type Holding } from "../book/book";
import { readOneHolding } from "../book/one-option";
import { isBlank } from "../cells/cell";
import { isSingle, lineOf } from "../tables/block";
import { readLevel, required } from "../cells/number";
import { readExpiry, type Today } from "../cells/time";
import { volLayout } from "../market/vol";
import type { Engine } from "../engine/engine";
import { isWithinReach } from "../fitting/vol-quotes";
import { holdsQuotes } from "../risk/moved";
import { priceAtEach } from "../risk/scenarios";
import type { Solves } from "../book/work";
import { readOptions } from "../settings/read";
import { OPTION_PARAMETERS } from "./common/parameters";
import { toCell } from "./common/results";

/** The default solver shows at least this many nodes of its own. */
const FEWEST_NODES = 49;

/** null for one spot, which asks for the solver's own nodes. */
function readSpots(block: Block): number[] | null {
  if (isSingle(block)) return null;
  const spots = lineOf(block, "spot").flatMap((cell) => readLevel(cell, "spot") ?? []);
  required(spots[0] ?? null, "spot");
  return spots;
}

function readTimes(block: Block, today: Today): number[] {
  const cells = lineOf(block, "times").filter((cell) => !isBlank(cell));
  if (cells.length === 0) throw new InputError("times is blank. Give times from 0, for today, up to expiry.");
  return cells.map((cell) => readExpiry(cell, "times", today));
}

function upToExpiry(time: number, expiry: number): number {
  if (time <= expiry + SAME_TIME) return Math.min(time, expiry);
  throw new InputError(
    `times has ${show(time)}, which is after expiry, ${show(expiry)}. Give times from 0 up to expiry.`,
  );
}

/** Quotes that state no spot are fitted at the middle one. That choice must not show in the values. */
function checkOneSurface({ quotes }: Holding, vol: Block): void {
  if (quotes === null || quotes.holdsAtAnySpot) return;
  throw new InputError(
    `vol is ${volLayout(vol) === "implied" ? "an implied table" : "a quote list with no spot column"}, which belongs to one spot, but spot is a range. ` +
      `Calibrate it with LOCALVOL, and give that table as vol.`,
  );
}

/** Each cell has a market of its own: with the quotes held, its surface, and under conventions, its curves. */
async function gridByCell(
  holding: Holding,
  given: readonly number[] | null,
  times: readonly number[],
  engine: Engine,
): Promise<ValueGrid> {
  const { request } = holding;
  let spots = given ?? (await engine.one("valueGrid", { ...request, times: [0], spots: null })).spots;
  if (holdsQuotes(holding)) {
    const { ownSpot, surface } = holding.quotes;
    spots = given ?? spots.filter((spot) => isWithinReach(spot, ownSpot ?? request.market.spot));
    if (surface.fit) checkMoves(spots.length * times.length);
  }
  return { spots, values: await priceAtEach(holding, spots, given !== null, times, engine) };
}

export const FDGRID: WorksheetFunction = {
  name: "FDGRID",
  description: "An option's value by spot and time; one spot shows the solver's own nodes",
  parameters: [
    { name: "times", description: "A row or column of times, from 0 for today up to expiry" },
    ...OPTION_PARAMETERS,
  ],
  async calculate(args, engine) {
    const blocks = optionBlocks(args);
    const spots = readSpots(blocks.spot);
    const asked = readTimes(args[0] as Block, readOptions(blocks.settings, blocks.terms).get("today"));
    checkResultSize((spots?.length ?? 1) + 1, asked.length + 1);
    const middle = spots && [[[...spots].sort((a, b) => a - b)[spots.length >> 1]]];
    // The default solver prices each point by itself, where a named scheme marches once.
    const points = (spots?.length ?? FEWEST_NODES) * asked.length;
    const solves: Solves = (_, { method }) => (method.scheme === "auto" ? points : 1);
    const option = [args[1], middle ?? blocks.spot, ...args.slice(3)];
    const holding = await readOneHolding(option, engine, "FDGRID", solves);
    if (holding === null) return [[""]];
    if (spots) checkOneSurface(holding, blocks.vol as Block);
    const { request } = holding;

    const { terms, method } = request;
    const nodes =
      method.scheme === "auto" ? FEWEST_NODES : (method.spacesteps ?? SCHEME_DEFAULTS.spacesteps) + 1;
    checkResultSize((spots?.length ?? nodes) + 1, asked.length + 1);
    const times = asked.map((time) => upToExpiry(time, terms.expiry));
    const grid =
      holdsQuotes(holding) || (holding.quotation !== null && method.scheme === "auto")
        ? await gridByCell(holding, spots, times, engine)
        : await engine.one("valueGrid", { ...request, times, spots });
    return [["value S\\t", ...times], ...grid.spots.map((spot, i) => [spot, ...grid.values[i].map(toCell)])];
  },
};
