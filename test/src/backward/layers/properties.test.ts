import { describe, expect, it } from "vitest";
import { BSPRICE, FDGREEK, FDGRID, FDOUTCOMES, FDPRICE, IMPVOL } from "../../../../functions/node";
import { useSimd } from "../../../../src/kernel/simd";
import { column, option, valueOf } from "../../../support/calls";
import { fittedSurfaces } from "../../../support/reference";

const price = (changes) => valueOf(FDPRICE(...option(changes)));
const exact = (changes) => valueOf(BSPRICE(...option(changes)));

/** Within the tolerances of `count` prices. */
function expectClose(found, wanted, scale, count = 2) {
  expect(Math.abs(found - wanted)).toBeLessThan(count * 1e-6 * scale);
}

const SPX = fittedSurfaces()["spx-2011"];
const MARKETS = [
  { name: "a flat vol", spot: 100, yield: 0.01 },
  {
    name: "a formula and dividends",
    spot: 100,
    vol: "0.22-0.1*tanh(3*ln(S/100))*exp(-t)",
    dividends: [
      [0.25, 1],
      [0.6, 2],
    ],
  },
  { name: "a fitted table", spot: SPX.spot, vol: SPX.vol, rate: SPX.curves, yield: SPX.curves },
];

describe.each(MARKETS)("under $name", (market) => {
  const { spot } = market;
  const base = { strike: spot, ...Object.fromEntries(Object.entries(market).slice(1)) };
  const at = (type, terms = null, changes = {}) => price({ ...base, type, terms, ...changes });
  /** The value of 1 paid at a time. */
  const bond = (expiry) => at("up no-touch", null, { barrier: 1e6 * spot, expiry });

  it.each([
    ["down-and-out call", 0.9, "rebate=1"],
    ["up-and-in put", 1.1, "rebate=1"],
    ["double knock-out put", 0.8, `upper=${1.2 * spot}`],
  ])("a %s with a window over the whole life is the plain barrier", async (type, level, terms) => {
    const barrier = { barrier: level * spot };
    const plain = await at(type, terms, barrier);
    expect(await at(type, `${terms}; window=0, 1`, barrier)).toBe(plain);
    // This one is solved in layers.
    expectClose(await at(type, `${terms}; window=0.0001, 1`, barrier), plain, spot);
  });

  it("a no-touch whose window closes early is the shorter no-touch, paid later", async () => {
    const barrier = 0.9 * spot;
    const shorter = await at("down no-touch", null, { barrier, expiry: 0.7 });
    const wanted = (shorter * (await bond(1))) / (await bond(0.7));
    expectClose(await at("down no-touch", "window=0, 0.7", { barrier }), wanted, 1);
  });

  it("an Asian with one fixing is the vanilla", async () => {
    expectClose(await at("asian put", "fixings=1"), await at("put"), spot);
    const seasoned = await at("asian call", `fixings=1; fixed=3; average=${0.98 * spot}`);
    expectClose(seasoned, (await at("call", null, { strike: 1.06 * spot })) / 4, spot);
  });

  it("an Asian call less the put is the average forward less the strike", async () => {
    let sum = 0;
    for (const expiry of [0.25, 0.5, 0.75, 1]) {
      sum +=
        (await at("asset-or-nothing call", null, { strike: 1e-9 * spot, expiry })) / (await bond(expiry));
    }
    const spread =
      (await at("asian call", "fixings=quarterly")) - (await at("asian put", "fixings=quarterly"));
    expectClose(spread, (sum / 4 - spot) * (await bond(1)), spot);
  });

  it("a lookback that looks only at expiry is a vanilla", async () => {
    expectClose(await at("lookback call", "monitoring=expiry"), await at("call"), spot);
    expectClose(await at("floating lookback put", "monitoring=expiry"), await at("put"), spot);
  });

  it.each(["continuous", "weekly", "expiry"])(
    "an autocall with no trigger and no coupon barrier is a bond less a down-and-in put, watched %s",
    async (word) => {
      const monitoring = `monitoring=${word}`;
      const put = await at("down-and-in put", monitoring, { barrier: 0.75 * spot });
      const coupons = 0.03 * ((await bond(0.5)) + (await bond(1)));
      const note = await at("reverse convertible", `observations=semiannual; coupon=3%; ${monitoring}`, {
        barrier: "75%",
      });
      expectClose(note, (await bond(1)) + coupons - put / spot, 1);
    },
  );

  it("an autocall's coupons and calls are worth what their chances say", async () => {
    const terms = (coupon) => `observations=quarterly; trigger=100%; coupon barrier=90%; coupon=${coupon}`;
    const [, ...rows] = await FDOUTCOMES(
      ...option({ ...base, type: "autocall", terms: terms(0.1), barrier: "80%" }),
    );
    let annuity = 0;
    for (const [time, , coupon] of rows) annuity += coupon * (await bond(time));
    const [paying, bare] = await Promise.all(
      [0.1, 0].map((c) => at("autocall", terms(c), { barrier: "80%" })),
    );
    expectClose(paying - bare, 0.1 * annuity, 1);
    expectClose(rows[0][1] * (await bond(0.25)), await at("digital call", null, { expiry: 0.25 }), 1);
  });
});

const NOTE = {
  type: "phoenix",
  barrier: "70%",
  terms: "observations=quarterly; trigger=100%; coupon=2%; coupon barrier=80%; memory=on",
};

describe("an autocall", () => {
  it("is worth its payout at its par coupon", async () => {
    const terms = `${NOTE.terms}; payout=1000; missed=1`;
    const coupon = await valueOf(FDGREEK("par coupon", ...option({ ...NOTE, terms })));
    expectClose(await price({ ...NOTE, terms: terms.replace("2%", coupon) }), 1000, 1000);
  });

  it("loses as often as a knock-in digital pays, if it cannot be called", async () => {
    const rows = await FDOUTCOMES(...option({ ...NOTE, terms: "observations=semiannual" }));
    const digital = await exact({ type: "down-and-in digital put", barrier: 70 });
    expect(rows[1]).toEqual([0.5, 0, 0, 0]);
    expectClose(rows[2][3], digital * Math.exp(0.03), 1);
  });

  it("is knocked in by a spot on its continuous barrier", async () => {
    const knockedIn = await price({ ...NOTE, spot: 70, terms: `${NOTE.terms}; knocked in=yes` });
    expect(await price({ ...NOTE, spot: 70 })).toBe(knockedIn);
    expect(await price({ ...NOTE, spot: 70, barrier: null })).toBe(knockedIn);
  });

  it("has smooth Greeks across its trigger, three days before an observation", async () => {
    const step = 0.25;
    const spots = column(...Array.from({ length: 25 }, (_, i) => 97 + step * i));
    const rows = await FDGREEK(
      [["price", "delta", "gamma", "vega"]],
      ...option({ ...NOTE, spot: spots, expiry: 1 + 3 / 365 }),
    );
    const largest = (k) => Math.max(...rows.map((row) => Math.abs(row[k])));
    for (let i = 2; i < rows.length - 2; i++) {
      const [a, b, c, d, e] = rows.slice(i - 2, i + 3);
      const slope = (k) => (8 * (d[k] - b[k]) - e[k] + a[k]) / (12 * step);
      expect(Math.abs(slope(0) - c[1])).toBeLessThan(1e-3 * largest(1));
      expect(Math.abs(slope(1) - c[2])).toBeLessThan(2e-3 * largest(2));
      expect(Math.abs(a[3] - 4 * b[3] + 6 * c[3] - 4 * d[3] + e[3])).toBeLessThan(2e-3 * largest(3));
    }
  });
});

describe.each([
  { type: "asian call", terms: "fixings=monthly" },
  { type: "floating lookback put", terms: "extreme=105" },
  { type: "lookback put", terms: "extreme=95; monitoring=quarterly" },
  { type: "up-and-out call", terms: "window=0.25, 0.6", barrier: 120 },
  NOTE,
])("a $type", (contract) => {
  it("has Greeks that are the slopes of its price", async () => {
    const [[delta, vega, rho, phi]] = await FDGREEK([["delta", "vega", "rho", "phi"]], ...option(contract));
    const bumps = [
      ["spot", 100, 0.1, delta],
      ["vol", 0.2, 1e-3, vega],
      ["rate", 0.03, 1e-3, rho],
      ["yield", 0, 1e-3, phi],
    ];
    for (const [name, level, step, greek] of bumps) {
      const [[up], [down]] = await FDPRICE(
        ...option({ ...contract, [name]: column(level + step, level - step) }),
      );
      expect(Math.abs((up - down) / (2 * step) / greek - 1), name).toBeLessThan(1e-3);
    }
  });

  it("has the same price without SIMD, to the last bit", async () => {
    const together = await price(contract);
    useSimd(false);
    const alone = await price(contract).finally(() => useSimd(true));
    expect(alone).toBe(together);
  });
});

describe("over spots and times", () => {
  const grid = async (times, changes) =>
    (await FDGRID([times], ...option(changes))).slice(1).map((row) => row.slice(1));

  it("an Asian has had its past fixings at the spot of the row", async () => {
    const [, [later, last]] = await grid([0.6, 1], {
      type: "asian call",
      spot: column(90, 110),
      terms: "fixings=quarterly",
    });
    const terms = "fixings=quarterly; fixed=2; average=110";
    expectClose(later, await price({ type: "asian call", spot: 110, expiry: 0.4, terms }), 110);
    expect(last).toBeCloseTo(10, 12);
  });

  it("an autocall is still alive, and pays its last coupon at expiry", async () => {
    const rows = await grid([0.3, 1], { ...NOTE, spot: column(60, 75, 110) });
    expectClose(rows[2][0], await price({ ...NOTE, spot: 110, expiry: 0.7 }), 1);
    [0.6, 1, 1.02].forEach((paid, i) => expect(rows[i][1]).toBeCloseTo(paid, 12));
  });

  it("a lookback with no extreme starts at each spot", async () => {
    const [[low]] = await grid([0], { type: "floating lookback put", spot: column(80, 100, 120) });
    expect(low).toBe(await price({ type: "floating lookback put", spot: 80 }));
  });

  it("a barrier whose window has closed is the plain option", async () => {
    const contract = {
      type: "down-and-out put",
      spot: column(80, 100),
      barrier: 90,
      terms: "window=0.2, 0.5",
    };
    const [[open, closed, last]] = await grid([0.3, 0.6, 1], contract);
    expect([open, last]).toEqual([0, 20]);
    expectClose(closed, await exact({ type: "put", spot: 80, expiry: 0.4 }), 100);
  });
});

it("finds an Asian's implied vol", async () => {
  const quoted = option({ type: "asian call", vol: 5.631724621, terms: "fixings=monthly" });
  expect(await valueOf(IMPVOL(...quoted))).toBeCloseTo(0.2, 5);
});

it("prices a lookback whose drift swamps its vol as the forward's rise", async () => {
  const found = await price({ type: "lookback call", vol: 0.003 });
  expect(found).toBeCloseTo(100 * (1 - Math.exp(-0.03)) + (100 * 0.003 ** 2) / 0.06, 3);
});
