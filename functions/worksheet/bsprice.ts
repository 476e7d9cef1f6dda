import { priceFunction } from "./common/prices";

export const BSPRICE = priceFunction(
  "BSPRICE",
  "The price of an option, from its Black–Scholes closed form",
  "closedFormPrice",
);
