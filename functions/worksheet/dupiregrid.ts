import { InputError } from "../../src/failure";
import type { Method } from "../../src/requests/method";
import type { ForwardOutput } from "../../src/requests/requests";
import type { Block } from "../cells/values";
import type { WorksheetFunction } from "./common/declaration";
import { checkResultSize } from "../limits";
import { readMethod } from "../settings/method";
import { readOptions, type Options } from "../settings/read";
import { isLeftOut, onlyCell } from "../tables/block";
import { readSpot } from "../market/carry";
import { readMarket } from "../fitting/fitted-vol";
import { required } from "../cells/number";
import { readWord } from "../cells/word";
import { PARAMETERS } from "./common/parameters";
import { layOutGrid, readExpiries, readStrikes, valuesOf, type Axis } from "./common/axis";

const OUTPUTS: readonly ForwardOutput[] = ["call", "put", "implied", "local", "density", "probability"];
const OUTPUT_SYNONYMS: Record<string, ForwardOutput> = {
  c: "call",
  calls: "call",
  p: "put",
  puts: "put",
  iv: "implied",
  "implied vol": "implied",
  "implied volatility": "implied",
  "local vol": "local",
  "local volatility": "local",
  pdf: "density",
  probabilities: "probability",
};

/** Where the solver's own times end, in years, if the option `expiry` does not say. */
const DEFAULT_HORIZON = 1;
/** Those times are not known until it has planned, so a simple rate is converted at this many even ones. */
const INTEREST_DATES = 32;

function readOutput(block: Block | null): ForwardOutput {
  if (block === null || isLeftOut(block)) return "call";
  return readWord(onlyCell(block, "output"), "output", OUTPUTS, OUTPUT_SYNONYMS);
}

function readHorizon(expiries: Axis | null, options: Options): number {
  if (expiries) return valuesOf(expiries).reduce((latest, expiry) => Math.max(latest, expiry));
  const horizon = options.get("expiry") ?? DEFAULT_HORIZON;
  if (horizon > 0) return horizon;
  throw new InputError(`expiries is "grid", so the setting expiry must be after today, as in "expiry=2Y".`);
}

/** Checks what is known before solving. The solver's own axis has at least the nodes that it is told to have. */
function checkSize(strikes: Axis | null, expiries: Axis | null, method: Method): void {
  const { spacesteps = 0, timesteps = 0 } = method.scheme === "auto" ? {} : method;
  checkResultSize(1 + (strikes?.length ?? spacesteps + 1), 1 + (expiries?.length ?? timesteps + 1));
}

export const DUPIREGRID: WorksheetFunction = {
  name: "DUPIREGRID",
  description: "A strike × expiry table of European prices, vols or probabilities, from one forward solve",
  parameters: [
    PARAMETERS.spot,
    { name: "strikes", description: 'A row or a column of strikes, or "grid" for the solver\'s own nodes' },
    {
      name: "expiries",
      description: 'A row or a column of years, tenors or dates, or "grid" for the solver\'s own',
    },
    PARAMETERS.rate,
    PARAMETERS.vol,
    PARAMETERS.yield,
    PARAMETERS.settings,
    {
      name: "output",
      description: '"call" (default), "put", "implied", "local", "density" or "probability"',
      optional: true,
    },
    PARAMETERS.dividends,
  ],
  async calculate(
    [spot, strikeCells, expiryCells, rate, vol, yieldCurve, settings, word, dividends],
    engine,
  ) {
    const options = readOptions(settings);
    const today = options.get("today");
    const method = readMethod(options, "forward");
    const output = readOutput(word);
    const strikes = readStrikes(strikeCells as Block, required(readSpot(spot), "spot"));
    const expiries = readExpiries(expiryCells as Block, today);
    const horizon = readHorizon(expiries, options);
    checkSize(strikes, expiries, method);

    const times = expiries
      ? valuesOf(expiries)
      : Array.from({ length: INTEREST_DATES }, (_, i) => (horizon * (i + 1)) / INTEREST_DATES);
    const blocks = { spot, rate, yield: yieldCurve, dividends, vol: vol as Block };
    const grid = await engine.one("forwardGrid", {
      market: await readMarket(blocks, options, times, engine),
      method,
      strikes: strikes && valuesOf(strikes),
      expiries: expiries && valuesOf(expiries),
      horizon,
      output,
    });
    return layOutGrid(
      `${output} K\\T`,
      strikes ?? grid.strikes,
      expiries ?? grid.expiries,
      (row, column) => grid.values[row][column],
    );
  },
};
