import { describe, expect, it } from "vitest";
import { OPTIONCHAIN } from "../../../functions/node";
import { iso, long, plain, ROWS } from "./layouts";
import { refusalOf, reworded } from "./support";

const FIRST = ROWS.filter(({ days }) => days === ROWS[0].days);
const [HEADER, ...LINES] = plain(FIRST);
const changed = (column, change) => [
  HEADER,
  ...LINES.map((row, i) => row.with(column, change(row[column], i))),
];
const expectPlain = async (...args) =>
  expect(await OPTIONCHAIN(...args)).toEqual(await OPTIONCHAIN(plain(FIRST)));

describe("a column of several dates", () => {
  it("holds last trades if no option is listed again, and then loses no row", async () => {
    const chain = changed(0, (_, i) => iso(-(i % 3)));
    await expectPlain(chain);
    await expectPlain(reworded(chain, /^date$/, "trade_date"), null, null, `today=${iso(0)}`);
  });

  it("is a history if the underlying moves", async () => {
    const chain = changed(0, (_, i) => iso(-(i % 3))).map((row, i) => [...row, i ? 200 + (i % 3) : "spot"]);
    expect(await refusalOf(chain)).toMatch(/Pick one of them/);
  });
});

describe("a vendor's marks", () => {
  it.each([0, 1])("may make %d a call", async (code) => {
    const chain = changed(3, (side) => (side === "call" ? code : 1 - code));
    await expectPlain(reworded(chain, "type", "Call/Put"));
  });

  it("may be in full-width letters", () => expectPlain(reworded(plain(FIRST), /^put$/, "Ｐ")));

  it("may follow a bid with B", () => expectPlain(changed(4, (bid) => `${bid}B`)));

  it("may number the top of the book", () =>
    expectPlain([
      [...HEADER.slice(0, 4), "bid_px_00", "ask_px_00", "bid_pb_00", "ask_pb_00"],
      ...LINES.map((row) => [...row, 2, 2]),
    ]));

  it("may name the sides and the expiry in the line under the header", () =>
    expectPlain([
      ["Bid", "Ask", "Strike", "Bid", "Ask"],
      ["CALLS", "Feb 19 '27 (36 days)", "PUTS", null, null],
      ...FIRST.map(({ call, strike, put }) => [call.bid, call.ask, strike, put.bid, put.ask]),
    ]));
});

describe("a refusal", () => {
  it("asks for the unit of whole numbers under T, and its advice works", async () => {
    const chain = reworded(
      changed(1, () => 36),
      "expiry",
      "T",
    );
    expect(await refusalOf(chain, 200, 0.04)).toMatch(/"days column=2"/);
    await expectPlain(chain, null, null, "days column=2");
  });

  it("names strikes that are written times 100", async () => {
    expect(await refusalOf(changed(2, (strike) => 100 * strike))).toMatch(
      /strikes seem to be written times 100/,
    );
  });

  it("points to sound prices under an unknown heading, where bids and asks are empty", async () => {
    const chain = [
      [...HEADER, "Fixing"],
      ...long(FIRST, (row, side, { price }) => [iso(0), iso(row.days), row.strike, side, 0, 0, price]),
    ];
    expect(await refusalOf(chain)).toMatch(/no live quote.*"price column=7"/);
    expect((await OPTIONCHAIN(chain, null, null, "price column=7"))[1][5]).toBeCloseTo(FIRST[0].forward, 4);
  });

  it("asks for the rate where only two pairs of last trades give it", async () => {
    const chain = [
      ["days", "strike", "type", "last"],
      ...long(FIRST.slice(3, 5), (row, side, { price }) => [row.days, row.strike, side, price]),
    ];
    expect(await refusalOf(chain, 200, null, "style=european")).toMatch(/^rate is missing/);
  });
});
