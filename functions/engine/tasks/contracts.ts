import { closedFormGreeks, closedFormPrice } from "../../../src/analytic/closed-form";
import { forEachInput } from "../../../src/failure";
import {
  exerciseBoundaries,
  impliedVols,
  measureOptions,
  priceOptions,
  valueGrids,
} from "../../../src/pricing";
import type { PriceRequest } from "../../../src/requests/requests";

export const contractTasks = {
  price: priceOptions,
  measures: measureOptions,
  impliedVol: impliedVols,
  valueGrid: valueGrids,
  exerciseBoundary: exerciseBoundaries,
  closedFormPrice: forEachInput(({ terms, market }: PriceRequest) => closedFormPrice(terms, market)),
  closedFormGreeks: forEachInput(({ terms, market }: PriceRequest) => closedFormGreeks(terms, market)),
};
