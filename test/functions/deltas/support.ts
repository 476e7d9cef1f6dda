import { readFileSync } from "node:fs";
import { readCsv } from "../../../files/csv";
import { BSGREEKS } from "../../../functions/node";

export const KINDS = ["spot", "forward", "adjusted spot", "adjusted forward"];

export const fileOf = (name) =>
  readCsv(readFileSync(`test/fixtures/tables/${name}.csv`, "utf8"), name).sheets[0].rows;

/** A desk's delta, from the closed form's: less the premium if adjusted, and undiscounted if forward. */
export async function deskDelta(kind, side, spot, strike, expiry, rate, vol, foreign) {
  const [header, greeks] = await BSGREEKS(side, spot, strike, expiry, rate, vol, foreign);
  const [price, delta] = ["price", "delta"].map((name) => Number(greeks[header.indexOf(name)]));
  const net = kind.startsWith("adjusted") ? delta - price / spot : delta;
  return kind.endsWith("forward") ? net * Math.exp(foreign * expiry) : net;
}
