/** EXERCISEBOUNDARY: the range of spots in which to exercise, by time. */
import { InputError } from "../../src/failure";
import type { WorksheetFunction } from "./common/declaration";
import { readOneOption } from "../book/one-option";
import { describe } from "../cells/cell";
import { OPTION_PARAMETERS } from "./common/parameters";

export const EXERCISEBOUNDARY: WorksheetFunction = {
  name: "EXERCISEBOUNDARY",
  description: "The range of spots in which to exercise an American or a Bermudan, by time",
  parameters: OPTION_PARAMETERS,
  async calculate(args, engine) {
    const request = await readOneOption(args, engine, "EXERCISEBOUNDARY");
    if (request === null) return [[""]];
    if (request.terms.exercise === "european") {
      throw new InputError(
        `type ${describe(args[0]?.[0][0])} has no early exercise, and so no boundary. Add "american" or "bermudan".`,
      );
    }
    const ranges = await engine.one("exerciseBoundary", request);
    return [
      ["time", "lower", "upper"],
      ...ranges.map(({ time, lower, upper }) => [time, lower ?? "", upper ?? ""]),
    ];
  },
};
