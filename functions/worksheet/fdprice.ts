import { priceFunction } from "./common/prices";

export const FDPRICE = priceFunction("FDPRICE", "The price of an option, by finite differences", "price");
