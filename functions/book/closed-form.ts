/** Readies a book for the closed forms. Under a quote list a European vanilla takes the vol that the fitted smile gives it. */
import { unwrap } from "../../src/failure";
import { dividendsUpTo } from "../../src/market/market";
import { DEFAULT_METHOD } from "../../src/requests/method";
import type { PriceRequest } from "../../src/requests/requests";
import type { Engine } from "../engine/engine";
import type { Book } from "./book";
import { checkBookWork } from "./work";

/** A closed form costs next to nothing, but its dates are still laid out before it can be refused. */
export const CLOSED_FORM_SOLVES = 0.1;

/** Any other contract depends on the smile's slope or on its other expiries, so no one vol would give its price. */
function readsSmile({ terms, market: { vol, dividends } }: PriceRequest): boolean {
  if (terms.payoff !== "vanilla" || terms.exercise !== "european" || terms.barrier || terms.expiry === 0)
    return false;
  if (dividendsUpTo(dividends, terms.expiry).some(({ cash }) => cash !== 0)) return false;
  if (typeof vol === "number" || vol.kind !== "table") return false;
  return vol.columns.some(({ vols }) => vols.some((each) => each !== vol.columns[0].vols[0]));
}

/** Resolves to a function that gives the request at an index the vol for its closed form. */
export async function closedFormVols(
  book: Book,
  engine: Engine,
): Promise<(request: PriceRequest | null, index: number) => PriceRequest | null> {
  const hasSmile = book.layout === "quotes";
  checkBookWork(book, () => (hasSmile ? 1 : CLOSED_FORM_SOLVES));
  if (book.needsCalibration) await book.calibrate(engine);
  if (!hasSmile) return (request) => request;

  const smiles = await engine.map("modelVols", book.count, (index) => {
    const request = book.priceRequest(index);
    if (request === null || !readsSmile(request)) return null;
    const { expiry, strike } = request.terms;
    return { market: request.market, method: DEFAULT_METHOD, points: [{ expiry, strike }] };
  });
  return (request, index) => {
    const smile = smiles[index];
    if (request === null || smile === null) return request;
    return { ...request, market: { ...request.market, vol: unwrap(unwrap(smile)[0]) } };
  };
}
