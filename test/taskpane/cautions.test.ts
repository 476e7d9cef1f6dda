import { describe, expect, it } from "vitest";
import { inPlaceEngine } from "../../functions/engine/in-place";
import { callFunction } from "../../functions/worksheet/call";
import { calculateGrid, GRID_FIELDS } from "../../taskpane/grid/grid";
import { Form } from "../../taskpane/inputs/form";
import { inputsOf, MARKET_KEYS, standingOf } from "../../taskpane/market/standing";
import { fieldsOf } from "../../taskpane/price/contract";
import { calculatePrice } from "../../taskpane/price/preview";
import { describeGreeks } from "../../taskpane/price/vol-kind";
import { calculateTotals } from "../../taskpane/risk/preview";

const call = (name, ...args) => callFunction(name, args, inPlaceEngine);

/** Quotes that end at 36 days, with strikes from 90 to 110, and from 95 to 105 in the first week. */
const SHORT = { id: "Market!short", name: "short", spot: 100, lastExpiry: 36 / 365 };
const CELLS = {
  FD_Spot: [[100]],
  FD_Market: [
    ["expiry", "strike", "vol", "forward", "spot", "rate"],
    ...[95, 100, 105].map((strike) => [7 / 365, strike, 0.2, 100, 100, 0]),
    ...[90, 100, 110].map((strike) => [36 / 365, strike, 0.2, 100, 100, 0]),
  ],
  FD_Curves: [
    ["expiry", "rate", "yield"],
    [7 / 365, 0, 0],
    [36 / 365, 0, 0],
  ],
};

const asInputs = (texts) => Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, { text }]));

function inputsOn(market, texts = {}, overrides = {}) {
  const forms = { typed: asInputs(texts), choices: { market: market.id, overrides: asInputs(overrides) } };
  return inputsOf(standingOf(market, undefined, forms), forms);
}

function formOf(keys, texts = {}, overrides = {}, legs?) {
  const inputs = inputsOn(SHORT, texts, overrides);
  const used = Object.fromEntries(keys.map((key) => [key, inputs[key]]));
  return new Form(
    { ...used, ...(legs && { legs: { text: "", link: "Legs" } }) },
    { ...CELLS, Legs: legs },
    null,
  );
}

const titles = ({ cautions }) => cautions.map(({ title }) => title);

describe("on quotes that end early", () => {
  it.each([
    [2 / 365, "2D", "2D"],
    [0.25, "3M", "1M, 3M"],
    [1.5, "1Y", "1M, 3M, 6M, 1Y, 1.5Y"],
    [3, "1Y", "1M, 3M, 6M, 1Y, 2Y"],
  ])("the expiries start within a last one of %f", (lastExpiry, expiry, expiries) => {
    const inputs = inputsOn({ ...SHORT, lastExpiry });
    expect([inputs.expiry.text, inputs.expiries.text]).toEqual([expiry, expiries]);
    expect(inputsOn({ ...SHORT, lastExpiry }, { quantity: "2" }).expiry).toBe(inputs.expiry);
  });

  it.each([
    [{ type: "put" }, {}, []],
    [{ type: "put", expiry: "0" }, {}, []],
    [{ type: "put", expiry: "1Y" }, {}, ["The quotes end at 36D."]],
    [{ type: "put", expiry: "1Y" }, { vol: "30%" }, ["The quotes end at 36D."]],
    [{ type: "put", expiry: "1Y" }, { vol: "30%", yield: "1%" }, []],
    [{ type: "down-and-in put", barrier: "92%" }, {}, []],
    [{ type: "down-and-in put", barrier: "92%", expiry: "7D" }, {}, ["No quote reaches 92."]],
    [{ type: "up one-touch" }, {}, ["No quote reaches 120."]],
    [{ type: "put", strike: "6934" }, {}, ["Strike 6,934 is far from the spot, 100."]],
    [{ type: "put" }, { dividends: "1W 1" }, []],
    [{ type: "put" }, { vol: "30%", dividends: "1W 1" }, ["Dividends are counted twice."]],
  ])("the price of %j with the overrides %j comes with %j", async (texts, overrides, expected) => {
    expect(titles(await calculatePrice(formOf(fieldsOf(texts.type), texts, overrides), call))).toEqual(
      expected,
    );
  });

  it("a grid says so only if it runs past them", async () => {
    expect(titles(await calculateGrid(formOf(GRID_FIELDS), call))).toEqual([]);
    expect(titles(await calculateGrid(formOf(GRID_FIELDS, { expiries: "1Y, 1M" }), call))).toEqual([
      "The quotes end at 36D.",
    ]);
  });
});

describe("a range of legs", () => {
  const cautions = async (legs) => titles(await calculateTotals(formOf(MARKET_KEYS, {}, {}, legs), call));

  it("gets each leg's caution, by its number", async () => {
    expect(
      await cautions([
        ["quantity", "type", "strike", "expiry", "barrier", "terms"],
        [1, "call", 100, "1M", "", ""],
        [1, "call", 6934, "1M", 0, 0],
        [1, "double no-touch", 0, "1M", 92, "upper=99; payout=5"],
        [1, "down-and-out call", 100, "1M", 101, "monitoring=weekly"],
        [1, "put", 100, "1Y", "", ""],
      ]),
    ).toEqual([
      "Leg 2: Strike 6,934 is far from the spot, 100.",
      "Leg 3: The barrier has already been hit.",
      "Leg 4: The spot is beyond the barrier.",
      "Check 1 more leg too,",
    ]);
  });

  it("gets none where all is well, an autocall's percent barrier included", async () => {
    expect(await cautions([[1, "call", 100, "1M"]])).toEqual([]);
    expect(await cautions([[1, "autocall", 100, "1M", "95%", "observations=1M; coupon=1%"]])).toEqual([]);
  });
});

it("doubts theta where a stale spot shows in the first expiry's yield", () => {
  const basis = (first: number) => {
    const { rate, vol } = inputsOn(SHORT);
    const FD_Curves = [CELLS.FD_Curves[0], [7 / 365, 0, first], [36 / 365, 0, 0.01]];
    return describeGreeks(new Form({ rate, vol }, { ...CELLS, FD_Curves }, null));
  };
  expect(basis(0.02)).not.toContain("Theta");
  expect(basis(-0.07)).toContain("the first expiry's implied yield, -7.0%, and the last one's is 1.0%.");
});

it("finds the end of quotes by date, where a contract's own terms give today", async () => {
  const inputs = asInputs({ type: "put", spot: "100", strike: "100", expiry: "2Y", rate: "0" });
  const matrix = [
    ["implied", "2027-01-01"],
    ["90%", 0.2],
    ["100%", 0.2],
    ["110%", 0.2],
  ];
  const [vol, terms] = [{ text: "", link: "Vols" }, { text: "today=2026-01-01" }];
  const priced = await calculatePrice(new Form({ ...inputs, vol, terms }, { Vols: matrix }, null), call);
  expect(titles(priced)).toEqual(["The quotes end at 1Y."]);
});
