import { deltaScale } from "../../src/calibration/deltas/conventions";
import { InputError } from "../../src/failure";
import { accrued } from "../../src/market/curve";
import { ADD_TODAY } from "../cells/time";
import type { Block, Table } from "../cells/values";
import { readDeltaTable } from "../deltas";
import { readDeltaConvention, readIsBroker } from "../deltas/conventions";
import type { Engine } from "../engine/engine";
import { solverCarry } from "../fitting/fitted-vol";
import { checkResultSize, checkWork } from "../limits";
import { readCarry } from "../market/carry";
import { readConventions } from "../market/conventions";
import { readOptions } from "../settings/read";
import type { WorksheetFunction } from "./common/declaration";
import { PARAMETERS } from "./common/parameters";

const HEADER = ["expiry", "strike", "vol", "bid vol", "ask vol", "forward", "spot", "rate", "style"];

/** About the node-steps of the fits that a steep smile needs, to meet its strangles. */
const BROKER_WORK = 5e6;

/** The readers of times ask for today in the settings, and this function has none. */
function askInTerms(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new InputError(error.message.replace(ADD_TODAY, ADD_TODAY.replace("settings", "terms")));
}

async function deltaQuotes(
  [table, spot, rate, yieldCurve, terms]: readonly (Block | null)[],
  engine: Engine,
): Promise<Table> {
  const options = readOptions(null, terms);
  const today = options.get("today");
  const tenors = readDeltaTable(table as Block, today);
  const quoted = readCarry({ spot, rate, yield: yieldCurve, dividends: null }, today);
  const expiries = tenors.map(({ expiry }) => expiry);
  const carry = solverCarry(quoted, readConventions(options), expiries, null);
  const convention = readDeltaConvention(options, "terms");
  const isBroker = tenors.some(({ structures }) => structures.length > 0) && readIsBroker(options);
  const atmKind = options.get("atm") ?? "neutral";
  const count = tenors.reduce(
    (sum, { atm, structures, outrights }) => sum + (atm ? 1 : 0) + 2 * structures.length + outrights.length,
    0,
  );
  checkResultSize(count + 1, HEADER.length);
  if (isBroker) checkWork(tenors.length * BROKER_WORK);

  const requests = tenors.map(({ expiry, ...quotes }) => {
    return { ...quotes, carry, scale: deltaScale(carry, expiry, convention), atmKind, isBroker };
  });
  const smiles = await engine.one("deltaQuotes", requests);
  const rows = requests.flatMap(({ scale: { expiry, forward } }, i) => {
    const zeroRate = typeof carry.rate === "number" ? carry.rate : accrued(carry.rate, expiry) / expiry;
    return smiles[i].map(({ strike, mid, spread }) => {
      const sides = spread !== null && spread < 2 * mid ? [mid - spread / 2, mid + spread / 2] : ["", ""];
      return [expiry, strike, mid, ...sides, forward, carry.spot, zeroRate, "european"];
    });
  });
  return [[...HEADER], ...rows];
}

export const DELTAQUOTES: WorksheetFunction = {
  name: "DELTAQUOTES",
  description: "A surface that is quoted by delta, as a table of implied vols by strike",
  parameters: [
    {
      name: "table",
      description: 'Tenors against ATM, risk reversals and butterflies, or against vols such as "25D Put"',
    },
    PARAMETERS.spot,
    { name: "rate", description: "The domestic rate, or a curve: the dollar's, for EURUSD" },
    { name: "yield", description: "The foreign rate or dividend yield, or a curve: the euro's, for EURUSD" },
    {
      name: "terms",
      description: 'How the table is quoted, such as "delta=spot; butterfly=broker; forward beyond=1Y"',
      optional: true,
    },
  ],
  calculate: (args, engine) => deltaQuotes(args, engine).catch(askInTerms),
};
