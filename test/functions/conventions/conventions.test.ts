import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as functions from "../../../functions/node";
import { column, refusalOf, row, valueOf } from "../../support/calls";
import { SKEW, skewQuotes } from "../../support/quoted-market";

const {
  BSGREEKS,
  BSPRICE,
  DUPIREGRID,
  FDGREEK,
  FDGREEKS,
  FDGRID,
  FDPRICE,
  FDSCENARIO,
  IMPCURVE,
  IMPVOL,
  LOCALVOL,
} = functions;
const CASES = JSON.parse(readFileSync("test/fixtures/reference/conventions.json", "utf8"));

const near = (cells, digits) => cells.map((cell) => expect.closeTo(cell, digits));
const isWithin = (wanted) => (value) => Math.abs(value - wanted) <= 0.002 * Math.abs(wanted);

it.each(CASES)(
  "$about",
  async ({ call: [name, ...args], pick = [0, 0], error, mentions, within, expect: value }) => {
    const result = functions[name](...args);
    if (error)
      expect(await refusalOf(result)).toSatisfy((text) => text.startsWith(error) && text.includes(mentions));
    else expect(Math.abs((await result)[pick[0]][pick[1]] - value)).toBeLessThanOrEqual(within);
  },
);

describe("a future", () => {
  const put = (vol, settings, carried = null, dividends = null) => [
    "put",
    49,
    50,
    0.5,
    0.05,
    vol,
    carried,
    settings,
    null,
    dividends,
  ];

  it.each([
    0.2,
    [
      ["expiry", "vol"],
      [1, 0.2],
    ],
  ])("has Black's price, a rho that only discounts, and no phi", async (vol) => {
    const black = await valueOf(BSPRICE(...put(0.2, null, 0.05)));
    const [measures] = await FDGREEK(row("price", "rho", "phi"), ...put(vol, "underlying=future"));
    expect(measures).toEqual(near([black, -0.5 * black, 0], 3));
  });

  it("has the same Greeks from the closed form", async () => {
    const [, exact] = await BSGREEKS(...put(0.2, "underlying=future"));
    expect((await FDGREEKS(...put(0.2, "underlying=future")))[1].slice(0, 6)).toEqual(near(exact, 4));
  });

  it("is not discounted if it is margined, so that early exercise is worth nothing", async () => {
    const undiscounted = await valueOf(BSPRICE("put", 49, 50, 0.5, 0, 0.2));
    const american = put(0.2, "underlying=margined future").with(0, "american put");
    expect(await FDGREEK(row("price", "rho"), ...american)).toEqual([near([undiscounted, 0], 4)]);
  });

  it("takes no yield and no dividends", async () => {
    expect(await refusalOf(FDPRICE(...put(0.2, "underlying=future", 0.05)))).toMatch(
      /^#VALUE! yield is given, but underlying is future/,
    );
    expect(await refusalOf(FDPRICE(...put(0.2, "underlying=future", null, [[0.1, 1]])))).toMatch(
      /^#VALUE! dividends is given/,
    );
  });

  it.each(["strike", "moneyness"])(
    "stands at its quotes' forward, and not at their spot, under sticky=%s",
    async (sticky) => {
      const smile = [
        [45, 0.23],
        [50, 0.2],
        [55, 0.19],
      ];
      const quotes = [
        ["expiry", "strike", "vol", "forward", "spot"],
        ...smile.map((quote) => [0.5, ...quote, 49, 47.8]),
      ];
      const price = await valueOf(FDPRICE(...put(quotes, `underlying=future; sticky=${sticky}`)));
      expect(price).toBeCloseTo(await valueOf(BSPRICE(...put(0.2, null, 0.05))), 2.5);
    },
  );

  it("is fitted at its quotes' forward", async () => {
    const quotes = [
      ["expiry", "strike", "vol", "forward", "spot"],
      [0.5, 45, 0.23, 49, 47.8],
      [0.5, 55, 0.19, 49, 47.8],
    ];
    const bare = quotes.map((row) => row.slice(0, 3));
    expect(await LOCALVOL(quotes, null, 0.05, null, "underlying=future")).toEqual(
      await LOCALVOL(bare, 49, 0.05, 0.05),
    );
  });

  it("refuses quotes whose forwards are not its own price", async () => {
    expect(await refusalOf(LOCALVOL(skewQuotes(), null, 0.04, null, "underlying=future"))).toMatch(
      /a future's forward is its own price/,
    );
  });
});

describe("a basis", () => {
  const call = (rate, carried, settings, expiry = 2) => [
    "call",
    100,
    100,
    expiry,
    rate,
    0.2,
    carried,
    settings,
  ];
  const simple = (rate, days, years = 2) => Math.log(1 + (rate * years * 365) / days) / years;

  it.each([
    ["rate basis=annual", Math.log(1.05), Math.log(1.02)],
    ["rate basis=act/360", simple(0.05, 360), simple(0.02, 360)],
    ["rate basis=act/360; yield basis=act/365", simple(0.05, 360), simple(0.02, 365)],
    ["yield basis=annual", 0.05, Math.log(1.02)],
  ])("%s is the continuous rate that accrues as much", async (settings, rate, carried) => {
    const exact = await valueOf(BSPRICE(...call(rate, carried, null)));
    expect(await valueOf(BSPRICE(...call(0.05, 0.02, settings)))).toBeCloseTo(exact, 10);
    expect(await valueOf(IMPVOL(...call(0.05, 0.02, settings).with(5, exact)))).toBeCloseTo(0.2, 9);
    expect((await DUPIREGRID(100, 100, row(0.5, 2), 0.05, 0.2, 0.02, settings))[1][2]).toBeCloseTo(
      exact,
      3.6,
    );
  });

  it("applies to each point of a curve, but not to discount factors", async () => {
    const exact = await valueOf(BSPRICE(...call(simple(0.05, 360), 0, null)));
    const curves = [
      [
        [1, 0.04],
        [2, 0.05],
      ],
      [
        ["time", "discount factor"],
        [1, 0.96],
        [2, Math.exp(-2 * simple(0.05, 360))],
      ],
    ];
    for (const curve of curves)
      expect(await valueOf(BSPRICE(...call(curve, 0, "rate basis=act/360")))).toBeCloseTo(exact, 10);
  });

  it("gives rho and phi by the figures as they were quoted", async () => {
    const settings = "rate basis=act/360; settlement=2D; delivery=740D";
    const price = (rate, carried) => valueOf(BSPRICE(...call(rate, carried, settings)));
    const rho = ((await price(0.0501, 0.02)) - (await price(0.0499, 0.02))) / 2e-4;
    const phi = ((await price(0.05, 0.0201)) - (await price(0.05, 0.0199))) / 2e-4;
    expect(await FDGREEK(row("rho", "phi"), ...call(0.05, 0.02, settings))).toEqual([near([rho, phi], 1.7)]);
  });

  it.each([
    ["american put", null, "spot"],
    ["american put", null, "future"],
    ["autocall", "observations=annual; trigger=100; coupon=5%", "spot"],
  ])(
    "gives an %s with %s on a %s the rho and phi of every point of a curve",
    async (type, terms, underlying) => {
      const curve = (level, shift) => [0.25, 1, 2, 3].map((time) => [time, level + 0.005 * time + shift]);
      const settings = `rate basis=act/360; underlying=${underlying}`;
      const option = (byRate, byYield) => {
        const carried = underlying === "spot" ? curve(0.03, byYield) : null;
        return [type, 100, 100, 3, curve(0.06, byRate), 0.2, carried, settings, null, null, terms];
      };
      const price = (byRate, byYield) => valueOf(FDPRICE(...option(byRate, byYield)));
      const [[rho, phi]] = await FDGREEK(row("rho", "phi"), ...option(0, 0));
      expect((await price(0.001, 0)) - (await price(-0.001, 0))).toSatisfy(isWithin(0.002 * rho));
      expect((await price(0, 0.001)) - (await price(0, -0.001))).toSatisfy(isWithin(0.002 * phi));
    },
  );

  it.each(["", "; settlement=2D; delivery=2.1"])(
    "keeps one simple rate as it is quoted while time passes%s",
    async (lags) => {
      const settings = (elapsed) => `rate basis=act/360${lags.replace("2.1", 2.1 - elapsed)}`;
      const later = (elapsed) => call(0.09, 0.02, settings(elapsed), 2 - elapsed);
      const price = (elapsed) => valueOf(BSPRICE(...later(elapsed)));
      const theta = ((await price(0.001)) - (await price(-0.001))) / 0.002;
      expect(await valueOf(FDGREEK("theta", ...later(0)))).toBeCloseTo(theta, 3);
      expect((await FDGRID(1.5, ...later(0).with(1, column(100, 110))))[1][1]).toBeCloseTo(
        await price(1.5),
        3.6,
      );
      for (const measure of ["price", "rho", "theta"]) {
        const market = [100, 0.09, 0.2, 0.02, `${settings(0)}; horizon=1.5`, null];
        const [, [, cell]] = await FDSCENARIO([[1, "call", 100, 2]], ...market, 0, 0, measure);
        expect(cell, measure).toBeCloseTo(await valueOf(FDGREEK(measure, ...later(1.5))), 6);
      }
    },
  );

  it("lets a quote list's forwards come true, however the rate is quoted", async () => {
    const forward = [
      [1, "call", 100, 1],
      [-1, "put", 100, 1],
    ];
    const settings = "rate basis=act/360; horizon=6M; sticky=local";
    const [, [, value]] = await FDSCENARIO(
      forward,
      100,
      0.09,
      skewQuotes(),
      null,
      settings,
      null,
      0,
      0,
      "price",
    );
    expect(value * (1 + (0.045 * 365) / 360) + 100).toBeCloseTo(
      100 * Math.exp((SKEW.rate - SKEW.yield) / 2),
      3,
    );
  });

  it("is that of IMPCURVE's result, which so serves under the same settings", async () => {
    const [quotes, settings] = [skewQuotes(), "rate basis=act/360; settlement=2D"];
    const curves = await IMPCURVE(quotes, null, 0.05, settings);
    const [[call], [put]] = await BSPRICE(column("call", "put"), 100, 100, 1, curves, 0.2, curves, settings);
    expect((call - put) * (1 + (0.05 * 365) / 360) + 100).toBeCloseTo(
      100 * Math.exp(SKEW.rate - SKEW.yield),
      9,
    );
  });
});

describe("settlement and delivery", () => {
  it("run a curve's interest between them, and variance to expiry", async () => {
    const curve = [
      [0.1, 0.1],
      [1.2, 0.04],
    ];
    const rate = 0.04 * 1.2 - 0.1 * 0.1;
    const price = await valueOf(
      FDPRICE("put", 100, 100, 1, curve, 0.2, null, "settlement=0.1; delivery=1.2"),
    );
    expect(price).toBeCloseTo(await valueOf(BSPRICE("put", 100, 100, 1, rate, 0.2)), 3.6);
  });

  it("keep their lag as time passes", async () => {
    const lags = (days) => `settlement=2D; delivery=${13 - days}D`;
    const price = (days) =>
      valueOf(BSPRICE("call", 150, 150, (7 - days) / 365, 0.001, 0.08, 0.053, lags(days)));
    const later = await FDSCENARIO(
      [[1, "call", 150, "7D"]],
      150,
      0.001,
      0.08,
      0.053,
      `${lags(0)}; horizon=6D`,
      null,
      0,
      0,
      "price",
    );
    expect(later[1][1]).toBeCloseTo(await price(6), 3.6);
    const theta = await valueOf(FDGREEK("theta/day", "call", 150, 150, "7D", 0.001, 0.08, 0.053, lags(0)));
    expect(theta).toBeCloseTo(((await price(0.01)) - (await price(-0.01))) / 0.02, 4);
  });

  it("leave a quote list's forwards as they are, since those run to delivery already", async () => {
    const [[call], [put]] = await FDPRICE(
      column("call", "put"),
      100,
      100,
      1,
      0.05,
      skewQuotes(),
      null,
      "delivery=1.1",
    );
    expect((call - put) * Math.exp(0.05 * 1.1) + 100).toBeCloseTo(100 * Math.exp(SKEW.rate - SKEW.yield), 3);
  });

  it("change nothing at flat rates if both lag alike, as delivery does by default", async () => {
    const touch = (settings) =>
      valueOf(FDPRICE("up one-touch", 100, 0, 1, 0.05, 0.2, 0.01, settings, 120, null, "paid=hit"));
    expect(await touch("settlement=2D")).toBe(await touch(null));
    expect(await touch("settlement=2D; delivery=367D")).toBeCloseTo(await touch(null), 7);
  });

  it.each(["2027-03-16 15:00", "2027-03-16T15:00-04:00", 46462.625])(
    "may be on today's date when today is %s, and interest then runs for whole days",
    async (today) => {
      const price = (expiry, terms) =>
        BSPRICE("put", 100, 100, expiry, 0.05, 0.2, 0.01, `today=${today}; ${terms}`);
      const plain = (days, interestDays) => {
        const [rate, carried] = [0.05, 0.01].map((each) => (each * interestDays) / days);
        return valueOf(BSPRICE("put", 100, 100, days / 365, rate, 0.2, carried));
      };
      const cases = [
        ["2027-03-26", "settlement=2027-03-16", 9.375, 9.375],
        ["2027-03-26", "settlement=46462; delivery=2027-03-30", 9.375, 14],
        ["2027-03-16 21:00", "settlement=2027-03-16; delivery=2027-03-16", 0.25, 0],
        ["2027-03-16 21:00", "delivery=2027-03-16", 0.25, 0],
      ];
      for (const [expiry, terms, days, interestDays] of cases)
        expect(await valueOf(price(expiry, terms))).toBeCloseTo(await plain(days, interestDays), 8);
      expect(await refusalOf(price(1, "settlement=2027-03-15"))).toContain("before today");
      expect(await refusalOf(price(1, "settlement=-0.001"))).toContain("negative");
    },
  );

  it.each([
    ["settlement=1M; delivery=1W", 0, /delivery .* before settlement/],
    ["delivery=6M", 1, /delivery .* before expiry/],
    ["delivery=2D", 0, /expiry is 0, but delivery/],
  ])("refuse %s", async (settings, expiry, message) => {
    expect(await refusalOf(FDPRICE("put", 100, 100, expiry, 0.03, 0.2, null, settings))).toMatch(message);
  });
});
