import { describe, expect, it } from "vitest";
import { Form } from "../../taskpane/inputs/form";
import { typedLevels, typedOptions } from "../../taskpane/inputs/typed";
import { inputsOf, standingOf } from "../../taskpane/market/standing";
import { inPaneWords } from "../../taskpane/parts/refusal";
import { cautionsOf } from "../../taskpane/price/cautions";
import { fieldsOf, optionArguments } from "../../taskpane/price/contract";
import { writerFor } from "../../taskpane/risk/charts";
import { parseForms, serializeForms } from "../../taskpane/stored/forms";
import { summariseFit } from "../../taskpane/surface/fit";
import { guessKind } from "../../taskpane/surface/sources";
import { figure, tenor } from "../../taskpane/text";

const SPX = { id: "Market!SPX", name: "SPX", date: "2026-01-30", spot: 6934 };

/** The Price tab's form with these typed over its starts, on no market. */
function formOf(texts: Record<string, string>) {
  const forms = { typed: Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, { text }])) };
  const inputs = inputsOf(standingOf(null, undefined, forms), forms);
  return new Form(Object.fromEntries(fieldsOf(texts.type).map((key) => [key, inputs[key]])), {}, null);
}

describe("the inputs on a saved market", () => {
  const links = (forms, market = SPX) => {
    const inputs = inputsOf(standingOf(market, undefined, forms), forms);
    return ["spot", "rate", "vol", "yield", "dividends"].map((key) => inputs[key].link ?? inputs[key].text);
  };
  const ownVol = { market: SPX.id, overrides: { vol: { text: "30%" } } };

  it("are all the market's, whatever was typed before it", () => {
    const typed = { spot: { text: "100" }, dividends: { text: "3M 1" } };
    expect(links({ typed })).toEqual(["FD_Spot", "FD_Curves", "FD_Market", "", ""]);
  });

  it("keep the market's forwards under a vol of the user's, and count its dividends once", () => {
    const paying = { ...SPX, hasDividends: true };
    expect(links({ typed: {} }, paying).slice(3)).toEqual(["", "FD_Dividends"]);
    expect(links({ typed: {}, choices: ownVol }, paying).slice(2)).toEqual(["30%", "FD_Curves", ""]);
  });

  it("take no override from another market", () => {
    expect(links({ typed: {}, choices: { ...ownVol, market: "Market 2!KO" } })[2]).toBe("FD_Market");
  });

  it("are in doubt on another day than the quotes', and not at another time of that day", () => {
    const doubts = (today) => standingOf(SPX, today, { typed: {} }).isInDoubt;
    expect([46052, 46052.6, undefined, 46053].map(doubts)).toEqual([false, false, false, true]);
  });
});

describe("a level that is typed as a percent", () => {
  it("is a share of the spot", () => {
    const args = optionArguments(formOf({ type: "double-knock-out call", spot: "200", strike: "95%" }));
    expect([args[2], args[8], args[10]]).toEqual([[[190]], [[160]], [["upper", 240]]]);
  });

  it("stays text in an autocall, which reads it as a share of its initial fixing", () => {
    const args = optionArguments(formOf({ type: "autocall", spot: "200", fixing: "110%" }));
    expect([args[2], args[8]]).toEqual([[[220]], [["70%"]]]);
    expect(args[10]).toContainEqual(["coupon barrier", "80%"]);
  });

  it("stays text in a list of strikes", () => {
    expect(typedLevels("90% to 110% by 10%", "strikes")).toEqual([["90%", "100%", "110%"]]);
    expect(typedLevels("80%, 95", "strikes")).toEqual([["80%", 95]]);
    expect(() => typedLevels("80% to 120 by 5", "strikes")).toThrow(/both ends as percents/);
  });
});

it.each([
  [{ type: "down-and-out call", barrier: "100" }, "The barrier has already been hit."],
  [{ type: "up one-touch", upBarrier: "99" }, "The barrier has already been hit."],
  [{ type: "double no-touch", upper: "99" }, "The barrier has already been hit."],
  [{ type: "down-and-out call", barrier: "101", monitoring: "weekly" }, "The spot is beyond the barrier."],
  [{ type: "down-and-out call", barrier: "101", window: "3M, 6M" }, "The spot is beyond the barrier."],
  [{ type: "autocall", fixing: "150", knockInChecks: "continuous" }, "The barrier has already been hit."],
  [{ type: "put", strike: "1" }, "Strike 1 is far from the spot, 100."],
  [{ type: "down-and-out call" }, undefined],
])("cautions %j with: %s", (texts, title) => {
  expect(cautionsOf(formOf(texts)).map((caution) => caution.title)).toEqual(title ? [title] : []);
});

it("reads more terms as rows, and refuses one with no name", () => {
  expect(typedOptions("settlement=2D; strike column = 3;")).toEqual([
    ["settlement", "2D"],
    ["strike column", 3],
  ]);
  expect(() => typedOptions("2D")).toThrow(/name=value/);
});

it("words a message in terms of the fields on show", () => {
  const message = 'expiry looks like a date. Add "today=" to the settings, or give years.';
  expect(inPaneWords(message, [])).toBe("expiry looks like a date. Set the valuation date, or give years.");
  expect(inPaneWords(message, ["quotesDate"])).toContain("Fill in “Quote date”, or");
});

it("words a message in terms of the lists on show", () => {
  const message =
    'Add "style=american" or "style=european" to the terms, and "underlying=future" if they are on a future.';
  expect(inPaneWords(message, ["chainStyle", "quotesUnderlying"])).toBe(
    "Choose “Style”, and “future” under “Options on” if they are on a future.",
  );
  expect(inPaneWords(message, [])).toBe(message);
  expect(inPaneWords('terms must say which delta is meant. Usual is "delta=spot".', ["fxDelta"])).toBe(
    "Choose which delta is meant. Usual is “spot”.",
  );
});

it("shows five digits of a small price, and two of the largest of tiny vegas", () => {
  expect(
    [0.00371234, 0.0217123, 355.27941, 0].map((price) => figure(price, { fewest: 4, digits: 5 })),
  ).toEqual(["0.0037123", "0.021712", "355.2794", "0.0000"]);
  expect([0.00402, -1.734e-5, -573.0384].map((greek) => figure(greek))).toEqual([
    "0.00402",
    "-1.73e-5",
    "-573.04",
  ]);
  expect([4.7e-4, -2e-5, -3e-7].map(writerFor(4.7e-4))).toEqual(["4.7e-4", "-0.2e-4", "0"]);
});

it("gives a part of a day only in the first days", () => {
  expect([2.5 / 365, 0.772, 0.5, 1.5].map(tenor)).toEqual(["2.5D", "282D", "6M", "1.5Y"]);
});

describe("the forms that a workbook keeps", () => {
  it("are read without what this release does not know", () => {
    const text =
      '{"typed":{"strike":{"text":"90%"},"later":{"text":"x"},"spot":5,"rate":{"text":"","link":"A!B1"}}}';
    expect(parseForms(text)).toEqual({
      typed: { strike: { text: "90%" }, rate: { text: "", link: "A!B1" } },
    });
  });

  it("leave out a file, with what was typed about it", () => {
    const typed = {
      quotes: { text: "", file: { name: "a", rows: [[1]] } },
      quotesSpot: { text: "5" },
      type: { text: "put" },
    };
    expect(parseForms(serializeForms({ typed }))).toEqual({ typed: { type: { text: "put" } } });
  });
});

it.each([
  [["", "ATM", "25D RR", "25D BF"], "fx"],
  [["Mid Vol", "10D Call EUR", "ATM"], "fx"],
  [["expiries/deltas", "3M", "6M"], "fx"],
  [["Strike", "Bid", "Ask", "Delta"], "chain"],
  [["expiry", "strike", "vol", "bid vol", "ask vol"], "vols"],
  [["K\\T", "1D", "1W", "1M"], "vols"],
])("takes the header %j for %s", (header, kind) => expect(guessKind([header, [1, 2, 3]])).toBe(kind));

it("reports a worthless wing quote apart from the fit's errors, and leads with a liquid expiry", () => {
  const quotes = [
    [0.01, 100, 0.2],
    [0.25, 40, 0.9],
    [0.25, 95, 0.201],
    [0.25, 100, 0.2],
    [3, 100, 0.2],
  ];
  const { fit } = summariseFit(
    [["expiry", "strike", "market vol", "model vol"], ...quotes.map((quote) => [...quote, 0.2])],
    [["kind"], ["none"]],
    [["expiry", "strike", "vol", "forward"], ...quotes.map((quote) => [...quote, 100])],
  );
  expect(fit).toMatchObject({ worst: expect.closeTo(0.001, 9), wings: { count: 1 }, liquid: 0.25 });
});

it("names an expiry that is fitted poorly, and not one whose quotes are only wide", () => {
  const quotes = [
    [0.1, 100, 0.3, 0.15, 0.45],
    [0.5, 100, 0.25, 0.245, 0.255],
    [1, 100, 0.21, "", ""],
  ];
  const { fit } = summariseFit(
    [["expiry", "strike", "market vol", "model vol"], ...quotes.map((quote) => [...quote.slice(0, 3), 0.2])],
    [["kind"], ["none"]],
    [["expiry", "strike", "vol", "bid vol", "ask vol", "forward"], ...quotes.map((quote) => [...quote, 100])],
  );
  expect(fit).toMatchObject({ loose: [0.5], worstAt: { expiry: 0.1, strike: 100, isInside: true } });
});
