/** FDOUTCOMES: the chances of what can happen to an autocall, on each of its observations. */
import type { Ending } from "../../src/contracts/terms";
import { InputError } from "../../src/failure";
import { betOn, chanceOf, isAutocall } from "../../src/requests/outcomes";
import { readOneOption } from "../book/one-option";
import { requestWork } from "../book/work";
import { describe } from "../cells/cell";
import { checkResultSize, checkWork } from "../limits";
import type { WorksheetFunction } from "./common/declaration";
import { OPTION_PARAMETERS } from "./common/parameters";
import { toCell } from "./common/results";

const ENDINGS: readonly Ending[] = ["called", "coupon", "loss"];

export const FDOUTCOMES: WorksheetFunction = {
  name: "FDOUTCOMES",
  description: "An autocall's chances of a call, of a coupon and of a loss, on each of its observations",
  parameters: OPTION_PARAMETERS,
  async calculate(args, engine) {
    const request = await readOneOption(args, engine, "FDOUTCOMES");
    if (request === null) return [[""]];
    if (!isAutocall(request)) {
      throw new InputError(`type is ${describe(args[0]?.[0][0])}, but FDOUTCOMES takes an autocall.`);
    }
    const { observations } = request.terms;
    checkResultSize(observations.length + 1, ENDINGS.length + 1);
    // Each date has two bets, which run half as long as the note on average.
    checkWork(observations.length * requestWork({ ...request, terms: { ...request.terms, barrier: null } }));
    const bets = observations.flatMap((_, row) => ENDINGS.map((ending) => betOn(request, row, ending)));
    const prices = await engine.map("price", bets.length, (index) => bets[index]);
    const chances = bets.map((bet, i) => {
      const price = prices[i];
      return bet === null ? 0 : toCell(typeof price === "number" ? chanceOf(bet, price) : price);
    });
    const rows = observations.map(({ time }, row) => [
      time,
      ...chances.slice(row * ENDINGS.length, (row + 1) * ENDINGS.length),
    ]);
    return [["time", ...ENDINGS], ...rows];
  },
};
