/** What the pane needs to know of a form's vol, whose cells the functions have accepted. */
import type { Block } from "../../functions/cells/values";
import { volLayout } from "../../functions/market/vol";
import { median } from "../../src/math/statistics";
import type { Form } from "../inputs/form";
import { CURVES_NAME } from "../stored/names";
import { numbers } from "../tables";
import { optionsOf } from "./contract";

const USUAL_VOL = 0.2;

/** Whether it is a list or a matrix of quotes, which has to be fitted. */
export function isQuoted(vol: Block): boolean {
  return !["cells", "local"].includes(volLayout(vol));
}

/** Near enough to scale a chart by. */
export function typicalVol(vol: Block): number {
  const column = vol[0].indexOf("vol");
  const vols = numbers(column < 0 ? vol.flat() : vol.map((row) => row[column])).filter((v) => v > 0 && v < 3);
  return vols.length > 0 ? median(vols) : USUAL_VOL;
}

/** The spots or strikes of a table, from the lowest up. */
export function tableLevels(table: Block): number[] {
  const transposed = /t\s*\\\s*[ks]/i.test(String(table[0][0]));
  return numbers(transposed ? table[0].slice(1) : table.slice(1).map((row) => row[0])).sort((a, b) => a - b);
}

/** What stays put as the market moves. */
export function stickyOf(form: Form): string {
  const vol = form.block("vol") ?? [[null]];
  const isList = isQuoted(vol) && volLayout(vol) !== "implied";
  return optionsOf(form).get("sticky") ?? (isList ? "strike" : "local");
}

const GREEKS: Readonly<Record<string, string>> = {
  strike: "Market Greeks: each quote's vol stays at its strike, and vega shifts all the quotes.",
  moneyness: "Market Greeks: the smile moves with the spot, and vega shifts all the quotes.",
  local: "Model Greeks: the local vol stays put, and vega shifts it. They are not the quotes' Greeks.",
};

/** A first yield this far from the last is no dividend yield, but a spot that was not taken with the quotes. */
const STALE_YIELD = 0.02;

/** Theta carries at the first expiry's yield, where a stale spot shows most. */
function thetaDoubt(form: Form): string {
  const [headers = [], ...rows] = (form.input("rate")?.link === CURVES_NAME && form.block("rate")) || [];
  const yields = numbers(rows.map((row) => row[headers.indexOf("yield")]));
  const [first, last] = [yields[0], yields[yields.length - 1]];
  if (!(Math.abs(first - last) > STALE_YIELD)) return "";
  const shown = (value: number): string => `${(100 * value).toFixed(1)}%`;
  return ` Theta may be far out: it carries at the first expiry's implied yield, ${shown(first)}, and the last one's is ${shown(last)}.`;
}

/** Says which Greeks the form gives, and whether they are of a future. */
export function describeGreeks(form: Form): string {
  const vol = form.block("vol") ?? [[null]];
  const isConstant =
    vol.length === 1 && (typeof vol[0][0] === "number" || /^[\d. ]+%?$/.test(String(vol[0][0])));
  const greeks = isConstant ? "Greeks at a constant vol." : GREEKS[stickyOf(form)];
  const underlying = optionsOf(form).get("underlying") ?? "spot";
  return underlying === "spot"
    ? greeks + thetaDoubt(form)
    : `${greeks} The spot is the price of a ${underlying}.`;
}
