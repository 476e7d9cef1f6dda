import { describe, expect, it } from "vitest";
import { readQuotedMarket } from "../../../functions/market/quotes";
import { refuseByDelta } from "../../../functions/market/quotes/by-delta";
import { listLayout, readTermStructure } from "../../../functions/market/quotes/term-structure";
import { transpose } from "../../../functions/tables/block";
import { forward } from "../../../src/market/market";
import { sample, sheet, TODAY, withZeros } from "../tables/sheets";

const read = (block, spot, today = TODAY) =>
  readQuotedMarket(block, [[[spot]], [[0.04]], null, [["today", today]]]);
const everyWay = (block) => [block, transpose(block), withZeros(block), withZeros(transpose(block))];

describe("a matrix with two headers", () => {
  const ovdv = sample("ovdv-lookalike");
  const [shares, strikes, ...rows] = ovdv;
  const asNumbers = shares.map((cell) => (cell.endsWith("%") ? parseFloat(cell) / 100 : cell));
  const blank = shares.map(() => null);
  const expected = [1 / 12, 0.25, 0.5, 1].flatMap((expiry) =>
    [0.24, 0.22, 0.2, 0.185, 0.175].map((vol, i) => ({ expiry, strike: 4500 + 250 * i, vol })),
  );

  it("may label its strikes under another heading", () => {
    expect(read([shares, strikes.with(2, "Strike"), ...rows], 5000).quotes).toEqual(expected);
  });

  it("takes no other line of figures for the expiries above it, unless it restates them", () => {
    const under = (line) =>
      sheet(`Expiry,1M,3M,1Y / ${line} / 4500,24,24,24 / 5000,20,20,20 / 5500,18,18,18`);
    for (const line of [
      "Borrow,0.5,0.7,1.2",
      "ATM vol,20,20.5,21",
      "Discount,0.997,0.99,0.96",
      "Rate,3,3.5,4",
    ])
      expect(() => read(under(line), 5000)).toThrow(`"${line.split(",")[0]}"`);
    expect(read(under("Jahre,0.085,0.252,1.003"), 5000).quotes[0].expiry).toBe(0.085);
  });

  it.each([
    ["as Bloomberg gives it", ovdv],
    ["with its percents as numbers", [asNumbers, strikes, ...rows]],
    [
      "with its labels in the second row",
      [[null, null, null, ...shares.slice(3)], [...shares.slice(0, 3), ...strikes.slice(3)], ...rows],
    ],
    [
      "with a second row of captions",
      [shares, [null, null, null, "Mid", "Mid", "Mid", "Mid", "Mid"], ...rows],
    ],
    ["with a row of units", [shares, [null, "date", "-", "%", "%", "%", "%", "%"], strikes, ...rows]],
    [
      "with a rate and a yield beside its forwards",
      [
        shares.toSpliced(3, 0, "Risk Free", "Impl (Yld)"),
        strikes.toSpliced(3, 0, null, null),
        ...rows.map((row) => row.toSpliced(3, 0, 4, 1)),
      ],
    ],
    ["with one header", [shares, ...rows]],
  ])("is read %s, either way round", (_, block) => {
    for (const given of everyWay(block)) {
      for (const titled of [
        given,
        [given[0].map((_, i) => (i ? null : "SPX vols by moneyness")), ...given],
      ]) {
        const { quotes, carry } = read(titled, 5000, null);
        expect(quotes).toEqual(expected);
        expect(forward(carry, 1)).toBeCloseTo(5152.27, 6);
      }
    }
  });

  it("is read under a first header of words alone", () => {
    const block = [
      [...shares.slice(0, 3), "Moneyness", ...blank.slice(4)],
      [null, null, null, ...shares.slice(3)],
      ...rows,
    ];
    expect(read(block, 5000).quotes).toEqual(expected);
  });

  it("goes by the strikes that it states, though the spot has moved", () => {
    expect(read(ovdv, 5010).quotes).toEqual(expected);
  });

  it("passes over a column of remarks", () => {
    expect(
      read(
        ovdv.map((row, i) => [...row, i ? "checked" : "Remarks"]),
        5000,
      ).quotes,
    ).toEqual(expected);
  });

  it("does not take a title of figures for a header", () => {
    expect(read(sheet("Spot,100 / ,1 / 90,0.2 / 110,0.2"), 100).quotes[0]).toEqual({
      expiry: 1,
      strike: 90,
      vol: 0.2,
    });
  });

  it("refuses a blank expiry that came as 0", () => {
    expect(() => read(withZeros(sheet("K\\T,0.5,,2 / 90,0.2,0.2,0.2 / 110,0.2,0.2,0.2")), 100)).toThrow(
      "blank or 0",
    );
  });
});

describe("a list's units", () => {
  it("come from a row of units", () => {
    const { quotes, carry } = readQuotedMarket(sheet("expiry,strike,vol,rate / days,%,%,% / 73,110,20,0.5"), [
      [[200]],
    ]);
    expect(quotes).toEqual([{ expiry: 0.2, strike: 220, vol: 0.2 }]);
    expect(carry.rate).toBe(0.005);
  });

  it("are never dropped", () => {
    expect(() => read(sheet("expiry (weeks),strike,vol / 2,100,0.2"), 100)).toThrow(
      'no column headed "expiry"',
    );
  });
});

describe("a table that is quoted by delta", () => {
  const under = (header) =>
    sheet(
      [header, ...["3M", "1Y"].map((tenor) => tenor + ",30".repeat(header.split(",").length - 1))].join(
        " / ",
      ),
    );

  it.each([
    ...["deltas-as-strikes", "fx-rr-bf", "fx-by-delta"].map((name) => [name, sample(name)]),
    ...[
      ",10,25,50,75,90",
      "implied,90,75,50,25,10",
      ",25,50,75",
      ",10,20,30,40,50,60,70,80,90",
      ",0.1,0.25,0.5,0.75,0.9",
      ",10%,25%,ATM,75%,90%",
      ",10,25,ATM,25,10",
      ",10,25,50,25,10",
      ",D10,D25,D50,D75,D90",
      ",-10,-25,50,25,10",
      ",10D,25D,50D,75D,90D",
      "tenor,10P,25P,ATM,25C,10C",
      "tenor,ATM,RR25,BF25",
      "expiry,ATM vol,25 delta risk reversal,25 delta butterfly",
      "Delta,40,50,60,70",
    ].map((header) => [header, under(header)]),
    ["a list", sheet("expiry,delta,vol / 1,25,0.3 / 1,50,0.3 / 1,75,0.3")],
    ["a bare list", sheet("1,10,0.3 / 1,25,0.3 / 1,50,0.3 / 1,75,0.3 / 1,90,0.3")],
    [
      "years against deltas",
      sheet(",0.5,2 / 10,0.3,0.3 / 25,0.3,0.3 / 50,0.3,0.3 / 75,0.3,0.3 / 90,0.3,0.3"),
    ],
  ])("points to DELTAQUOTES: %s", (name, block) => {
    for (const given of name === "years against deltas" ? [block] : everyWay(block))
      for (const spot of [0.7, 1.2, 70]) expect(() => read(given, spot)).toThrow("DELTAQUOTES");
  });

  it("is known as a vol too", () => {
    for (const block of [sample("fx-rr-bf"), under(",10,25,50,75,90")])
      expect(() => refuseByDelta(block, "vol")).toThrow("DELTAQUOTES");
  });

  it.each([
    ["strikes around 50", under(",25,30,35,40,45,50,55,60,65,70,75")],
    ["a ladder that the corner calls strikes", under("T\\K,10,25,50,75,90")],
    ["options on Delta Air Lines", [["Delta Air Lines", null, null, null], ...under(",45,50,55")]],
    ["a list with its deltas beside its strikes", sheet("expiry,strike,delta,vol / 1,50,0.5,0.3")],
    ["expiries of 0.25, 0.5 and 0.75", sheet(",0.25,0.5,0.75 / 45,0.3,0.3,0.3 / 55,0.3,0.3,0.3")],
  ])("is not seen in %s", (_, block) => expect(read(block, 50).quotes[0].vol).toBe(0.3));
});

describe("a list as vol", () => {
  it.each([
    ["At the close / expiry,strike,vol / 1,100,0.2", "quotes"],
    ["days,moneyness,bid vol,ask vol / 30,1,0.2,0.3", "quotes"],
    ["expiry,vol / 1,0.2", "term structure"],
    ["Tenor,ATM / 1Y,20", "term structure"],
    ["Tenor,ATM,RR25,BF25 / 1Y,20,1,1", null],
    ["expiry,delta,vol / 1,25,0.2", null],
    ["Tenor,90%,ATM,110% / 1Y,21,20,19", null],
    ["local,1 / 100,0.2", null],
  ])("%s is %s, either way round", (text, layout) => {
    expect([sheet(text), transpose(sheet(text))].map(listLayout)).toEqual([layout, layout]);
  });

  it("gives a term structure in order, in its units, and without its gaps", () => {
    const terms = (text) => readTermStructure(sheet(text), { name: "vol", today: TODAY, spot: null });
    expect(terms("days,ATM vol / 365,22 / 146,- / 73,20")).toEqual([
      { expiry: 0.2, vol: 0.2 },
      { expiry: 1, vol: 0.22 },
    ]);
    expect(() => terms("expiry,vol,level / 1,0.2,90 / 1,0.3,100")).toThrow("two different vols");
  });
});

describe("a table's labels", () => {
  it.each([
    "Forward moneyness,90%,110% / 2Y,23,18",
    "Strikes as % of forward / Tenor,90%,110% / 2Y,23,18",
    "expiry,K/F,vol / 2,0.9,0.23 / 2,1.1,0.18",
  ])("make strikes shares of the forward in %s", (text) => {
    expect(read(sheet(text), 100).quotes.map(({ strike }) => strike)).toEqual(
      [90, 110].map((share) => expect.closeTo(share * Math.exp(0.04 * 2), 10)),
    );
  });

  it.each([
    ["Maturity,90,110 / 3,23,18 / 6,23,18 / 12,23,18", "days, months or years"],
    ["T,K,IV / 30,90,0.23 / 30,110,0.18", "days, months or years"],
    ["Call prices / Tenor,90,110 / 1Y,16,5", 'headed "Call prices"'],
  ])("leave %s refused", (text, message) => expect(() => read(sheet(text), 100)).toThrow(message));
});
