import type { Side } from "../../src/analytic/black";
import { deltaScale } from "../../src/calibration/deltas/conventions";
import type { Delta } from "../../src/calibration/deltas/delta";
import type { SmileStrikesRequest } from "../../src/calibration/deltas/on-smile";
import { InputError, isFailure } from "../../src/failure";
import type { Volatility } from "../../src/market/volatility";
import { DEFAULT_METHOD } from "../../src/requests/method";
import type { PriceRequest } from "../../src/requests/requests";
import { BROADCAST, broadcastBlocks, optionBlocks } from "../book/blocks";
import { Book } from "../book/book";
import { broadcastShape, cellAt } from "../book/broadcast";
import { readType, type OptionType } from "../book/type";
import { describe, isBlankOrZero } from "../cells/cell";
import type { Block, InputCell } from "../cells/values";
import { readDeltaConvention } from "../deltas/conventions";
import { readDelta } from "../deltas/delta";
import { checkResultSize, checkWork } from "../limits";
import type { WorksheetFunction } from "./common/declaration";
import { PARAMETERS } from "./common/parameters";
import { toTable } from "./common/results";

/** About the node-steps of sampling one smile. */
const SMILE_WORK = 5e6;

function sideOf(type: OptionType, cell: InputCell): Side {
  if (JSON.stringify(type) === JSON.stringify(readType(type.side))) return type.side;
  throw new InputError(
    `type is ${describe(cell)}, but a quoted delta is a European's. Give "call" or "put".`,
  );
}

/** Gathers the deltas that share a smile, so that each smile is solved for once. */
class Smiles {
  readonly groups: (SmileStrikesRequest & { deltas: Delta[]; indexes: number[] })[] = [];
  private readonly known = new Map<Volatility, Map<string, (typeof this.groups)[number]>>();

  add(index: number, { market, method, scale }: Omit<SmileStrikesRequest, "deltas">, delta: Delta): void {
    const byMarket = this.known.get(market.vol) ?? new Map();
    this.known.set(market.vol, byMarket);
    // A curve is the same across a call, so the forward and the delta's factor stand for it.
    const key = [market.spot, scale.expiry, scale.forward, scale.factor].join();
    let group = byMarket.get(key);
    if (!group) {
      byMarket.set(key, (group = { market, method, scale, deltas: [], indexes: [] }));
      this.groups.push(group);
    }
    group.deltas.push(delta);
    group.indexes.push(index);
  }
}

export const DELTASTRIKE: WorksheetFunction = {
  name: "DELTASTRIKE",
  description: "The strike at which a European option has a given delta, on the smile if vol has one",
  parameters: [
    { name: "type", description: '"call" or "put"' },
    PARAMETERS.spot,
    { name: "delta", description: "The delta, such as 0.25. A put's may have either sign" },
    PARAMETERS.expiry,
    PARAMETERS.rate,
    PARAMETERS.vol,
    PARAMETERS.yield,
    {
      name: "settings",
      description: 'Named options, which must say which delta is meant, as in "delta=spot"',
      optional: true,
    },
  ],
  async calculate(args, engine) {
    const [types, deltas] = [args[0] as Block, args[2] as Block];
    // The book reads a stand-in for each strike, which is blank where the delta is.
    const strike = deltas.map((row) => row.map((cell) => (isBlankOrZero(cell) ? null : 1)));
    const blocks = { ...optionBlocks([...args, null, null, null]), strike };
    const names = BROADCAST.map((name) => (name === "strike" ? "delta" : name));
    const shape = broadcastShape(names, broadcastBlocks(blocks));
    checkResultSize(shape.rows, shape.columns);
    const book = new Book(blocks, false);
    const { options } = book.setupAt(0, 0);
    const convention = readDeltaConvention(options, "settings");
    const tolerance = options.get("tolerance");
    const method = tolerance === undefined ? DEFAULT_METHOD : { ...DEFAULT_METHOD, tolerance, strict: true };
    if (book.needsCalibration) await book.calibrate(engine);

    const smiles = new Smiles();
    const strikes = await engine.map("deltaStrike", book.count, (index) => {
      const [row, column] = [Math.floor(index / book.columns), index % book.columns];
      const type = book.typeAt(row, column);
      if (type === null) return null;
      const delta = readDelta(cellAt(deltas, row, column), sideOf(type, cellAt(types, row, column)));
      const { market, terms } = book.priceRequest(index) as PriceRequest;
      const scale = deltaScale(market, terms.expiry, convention);
      if (typeof market.vol === "number" || terms.expiry === 0)
        return { scale, delta, vol: typeof market.vol === "number" ? market.vol : 0 };
      smiles.add(index, { market, method, scale }, delta);
      return null;
    });
    const { groups } = smiles;
    checkWork(groups.length * SMILE_WORK);
    const solved = await engine.map("smileStrikes", groups.length, (i) => groups[i]);
    solved.forEach((outcome, i) =>
      groups[i].indexes.forEach(
        (index, j) => (strikes[index] = isFailure(outcome) ? outcome : (outcome?.[j] ?? null)),
      ),
    );
    return toTable(book, strikes);
  },
};
