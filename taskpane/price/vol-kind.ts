/** What the pane needs to know of a form's vol, whose cells the functions have accepted. */
import type { Block } from "../../functions/cells/values";
import { volLayout } from "../../functions/market/vol";
import { readOptions } from "../../functions/settings/read";
import { median } from "../../src/math/statistics";
import type { Form } from "../inputs/form";
import { numbers } from "../tables";
import { TERMS } from "./contract";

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
  return readOptions(form.settings, form.options(TERMS)).get("sticky") ?? (isList ? "strike" : "local");
}

const GREEKS: Readonly<Record<string, string>> = {
  strike: "Market Greeks: each quote's vol stays at its strike, and vega shifts all the quotes.",
  moneyness: "Market Greeks: the smile moves with the spot, and vega shifts all the quotes.",
  local: "Model Greeks: the local vol stays put, and vega shifts it. They are not the quotes' Greeks.",
};

/** Says which Greeks the form gives, and whether they are of a future. */
export function describeGreeks(form: Form): string {
  const vol = form.block("vol") ?? [[null]];
  const isConstant =
    vol.length === 1 && (typeof vol[0][0] === "number" || /^[\d. ]+%?$/.test(String(vol[0][0])));
  const greeks = isConstant ? "Greeks at a constant vol." : GREEKS[stickyOf(form)];
  const underlying = readOptions(form.settings, form.options(TERMS)).get("underlying") ?? "spot";
  return underlying === "spot" ? greeks : `${greeks} The spot is the price of a ${underlying}.`;
}
