/** Ranges for tests, written as CSV. */
import { readFileSync } from "node:fs";
import { readCsv } from "../../../files/csv";
import type { Block } from "../../../functions/cells/values";

/** 2027-03-16, the day of the sample files. */
export const TODAY = 46462;

/** Rows are parted by " / " or by line ends. */
export const sheet = (text: string): Block =>
  readCsv(`sep=,\n${text.replaceAll(" / ", "\n")}`, "sheet").sheets[0].rows;

export const sample = (name: string): Block =>
  sheet(readFileSync(`test/fixtures/tables/${name}.csv`, "utf8"));

/** As the builds of Excel that send a blank as 0 give it. */
export const withZeros = (block: Block): Block => block.map((row) => row.map((cell) => cell ?? 0));
