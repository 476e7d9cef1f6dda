import { readFileSync } from "node:fs";
import { readCsv } from "../../../files/csv";
import { CHAINREPORT, OPTIONCHAIN } from "../../../functions/node";

/** A made-up download with one fault. Its day is 16 March 2027, unless it says otherwise. */
export const download = (name) =>
  readCsv(readFileSync(`test/fixtures/chains/${name}.csv`, "utf8"), name).sheets[0].rows;

export const withColumns = (chain, columns) => chain.map((row) => columns.map((column) => row[column]));
export const reworded = (chain, pattern, text) =>
  chain.map((row) => row.map((cell) => (typeof cell === "string" ? cell.replace(pattern, text) : cell)));

/** The quote of the first expiry that is nearest the money, by name. */
export async function atTheMoney(...args) {
  const [, ...rows] = await OPTIONCHAIN(...args);
  const [[expiry, strike, vol, , , forward, spot, rate, style]] = rows
    .filter((row) => row[0] === rows[0][0])
    .sort((a, b) => Math.abs(a[1] - a[5]) - Math.abs(b[1] - b[5]));
  return { days: Math.round(365 * expiry), strike, vol, forward, spot, rate, style };
}

/** For each item of the report, the value and the source of every row that has it. */
export async function reportOf(...args) {
  const [, ...rows] = await CHAINREPORT(...args);
  return (item) => rows.filter((row) => row[0] === item).map((row) => row.slice(1));
}

export const refusalOf = (...args) =>
  OPTIONCHAIN(...args).then(
    () => "",
    ({ message }) => message,
  );
