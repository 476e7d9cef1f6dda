/** The grid options, and the requests that a named scheme refuses. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FDGRID, FDPRICE } from "../../../functions/node";
import { STEPPER_NAMES } from "../../../src/requests/method";
import { EVERY_SCHEME, expectWithin, nodesOf, price, refusal } from "./support";

const call = (settings, type = "call", barrier = null, terms = null) => [
  type,
  100,
  107,
  1,
  0.03,
  0.2,
  0.01,
  settings,
  barrier,
  null,
  terms,
];
const spotsOf = async (settings, ...rest) =>
  (await nodesOf(...call(`scheme=cn; spacesteps=40; ${settings}`, ...rest))).spots;

describe("a named scheme's grid", () => {
  it.each([
    ["grid=uniform", (spot) => spot],
    ["grid=log", Math.log],
    ["grid=geometric", Math.log],
    ["grid=sinh", (spot) => Math.asinh((75 / 107) * (spot - 107))],
    ["grid=sinh; stretch=0.1", (spot) => Math.asinh(0.1 * (spot - 107))],
  ])("with %s is even in its own coordinate, from smin to smax", async (grid, coordinate) => {
    const spots = await spotsOf(`${grid}; smin=30; smax=250`);
    const gap = (coordinate(250) - coordinate(30)) / 40;
    expect([spots.length, spots[0], spots[40]]).toEqual([41, 30, 250]);
    spots.forEach((spot, i) => expectWithin(coordinate(spot), coordinate(30) + i * gap, 1e-11));
  });

  it.each([
    ["default", 5],
    [3, 3],
  ])("with stdevs=%s reaches %i deviations past the spot and the strike", async (stdevs, count) => {
    const spots = await spotsOf(`stdevs=${stdevs}`);
    expectWithin(spots[0], 100 * Math.exp(-0.2 * count), 1e-10);
    expectWithin(spots[40], 107 * Math.exp(0.2 * count), 1e-10);
  });

  it.each([0.03, -0.03])("follows the kink as a rate of %d carries it many deviations", async (rate) => {
    const at = (type, settings) => price(type, 100, 100, 1, rate, 1e-4, 0, settings);
    for (const type of ["call", "put"]) expectWithin(await at(type, "scheme=cn"), await at(type, null), 1e-3);
  });

  it("is the same for a flat formula or table as for the number", async () => {
    const at = (vol) => price("put", 100, 107, 1, 0.03, vol, 0, "scheme=cn");
    for (const vol of [
      "0.2+0*S*t",
      [
        ["local", 1],
        [100, 0.2],
      ],
    ])
      expectWithin(await at(vol), await at(0.2), 1e-11);
  });

  it.each([
    ["call", null],
    ["down-and-out call", 90],
    ["up-and-out call", 140],
  ])("aligns the strike of a %s, and leaves a barrier on the edge", async (type, barrier) => {
    for (const grid of ["uniform", "geometric", "sinh"]) {
      const onNode = await spotsOf(`grid=${grid}; align=node`, type, barrier);
      expect(onNode).toEqual(expect.arrayContaining([107, barrier ?? 107]));
      const spots = await spotsOf(`grid=${grid}; align=midpoint`, type, barrier);
      const above = spots.findIndex((spot) => spot > 107);
      const [a, b] = spots.slice(above - 1);
      expectWithin(grid === "geometric" ? Math.sqrt(a * b) : (a + b) / 2, 107, 1e-9);
    }
  });

  it("spans the barrier under knockout=reset, with the rebate beyond it", async () => {
    const { spots, values } = await nodesOf(
      ...call("scheme=cn; knockout=reset", "down-and-out call", 90, "rebate=3"),
    );
    expect(spots[0]).toBeLessThan(40);
    expect(new Set(values.filter((_, i) => spots[i] <= 90))).toEqual(new Set([3]));
  });

  it("holds a Dirichlet end at the discounted forward payoff, and lets a linear one follow its neighbour", async () => {
    const top = async (boundary) =>
      (await nodesOf(...call(`scheme=cn; smax=130; boundary=${boundary}`))).values.at(-1);
    const forward = 130 * Math.exp(-0.01) - 107 * Math.exp(-0.03);
    expectWithin(await top("dirichlet"), forward, 1e-12);
    expect(Math.abs((await top("linear")) - forward)).toBeGreaterThan(0.1);
  });

  it("makes theta=1 and full damping the implicit scheme, and theta=0.5 Crank–Nicolson", async () => {
    const implicit = await price(...call("scheme=implicit"));
    expect(await price(...call("scheme=theta; theta=1"))).toBe(implicit);
    expect(await price(...call("scheme=cn; damping=200"))).toBe(implicit);
    expect(await price(...call("scheme=theta; theta=0.5"))).toBe(await price(...call("scheme=cn")));
  });

  it("takes a vol that is singular at S = 0 on a grid that starts there", async () => {
    const at = (settings) => price("put", 100, 100, 1, 0.03, "2/SQRT(S)", 0, settings);
    for (const scheme of ["cn", "fitted", "compact"]) {
      expectWithin(
        await at(`scheme=${scheme}; grid=uniform; smin=0; smax=300; spacesteps=600`),
        await at(null),
        1e-2,
      );
    }
  });
});

describe("a named scheme refuses", () => {
  it.each(["scheme=explicit", "scheme=theta; theta=0.3", "scheme=explicit; grid=uniform; upwind=on"])(
    "too few steps under %s, and names a count that is enough",
    async (scheme) => {
      for (const vol of [0.2, "0.2+0.3*t*(1-t)"]) {
        const option = (steps) => ["put", 100, 100, 1, 0.03, vol, 0, `${scheme}; timesteps=${steps}`];
        const least = Number(/at least (\d+)\.$/.exec((await refusal(FDPRICE(...option(10)))).message)[1]);
        expect((await refusal(FDPRICE(...option(least - 1)))).message).toContain("unstable");
        expectWithin(await price(...option(least)), await price(...option(1).slice(0, 7)), 0.1);
      }
    },
  );

  it.each([
    ["scheme=theta", /needs its weight/],
    ["scheme=theta; theta=1.5", /theta/],
    ["scheme=cn; theta=0.7", /theta is the weight for scheme=theta/],
    ["scheme=explicit; stepper=bdf2", /stepper=bdf2 contradicts/],
    ["scheme=compact; upwind=on", /upwind=on would replace/],
    ["scheme=cn; stretch=2", /stretch shapes grid=sinh/],
    ["scheme=cn; smax=105", /strike 107 is outside the grid.*smax=105/],
    ["scheme=cn; smin=101", /spot 100 is outside the grid.*smin=101/],
    ["scheme=cn; smin=5000", /spot 100 is outside the grid/],
    ["scheme=fourth-order; spacesteps=4", /spacesteps is 4.*from 5/],
    ["scheme=cn; grid=sinh; stretch=1e30", /on top of each other/],
    ["scheme=cn; spacesteps=20001", /spacesteps.*20,000/],
    ["scheme=cn; spacesteps=20000; timesteps=30000", /500,000,000/],
    ["scheme=explicit; spacesteps=20000", /timesteps would be.*200,000.*unstable with fewer/],
    ["scheme=explicit; spacesteps=4000", /spacesteps × timesteps would be/],
    ["scheme=cn; stepper=pade22; american=psor", /psor cannot solve/, "american put"],
    ["scheme=cn; align=node", /both are barriers/, "double-knock-out call", 80, "upper=130"],
    ["scheme=cn; smin=80", /both sides of its barrier/, "down-and-in put", 80],
    ["scheme=cn; smin=85; knockout=reset", /both sides of its barrier/, "down-and-out put", 80],
    [
      "scheme=cn; spacesteps=20000; timesteps=25000",
      /a step to each date/,
      "down-and-out put",
      80,
      "monitoring=daily",
    ],
  ])("%s", async (settings, message, ...contract) => {
    expect(await refusal(FDPRICE(...call(settings, ...contract)))).toEqual({
      code: "#VALUE!",
      message: expect.stringMatching(message),
    });
  });

  it("a table of its own nodes that would be too large", async () => {
    const times = [[0, 0.2, 0.4, 0.6, 0.8, 1]];
    expect((await refusal(FDGRID(times, ...call("scheme=cn; spacesteps=20000")))).message).toContain(
      "100,000",
    );
  });

  it("a solution that blows up, as BDF4's does when the drift dominates", async () => {
    const settings = "scheme=cn; stepper=bdf4; spacesteps=2000; timesteps=400";
    expect(await refusal(FDPRICE("digital call", 100, 130, 5, 0.1, 0.001, 0, settings))).toEqual({
      code: "#N/A",
      message: expect.stringContaining("stepper=bdf4 is unstable on this grid"),
    });
  });

  it("a sawtooth that reaches the spot from a barrier, which fitted does not have", async () => {
    const option = (scheme) => ["down-and-out call", 100, 100, 1, 0.03, 1e-4, 0, `scheme=${scheme}`, 98];
    expect((await refusal(FDPRICE(...option("cn")))).message).toContain("oscillates from the barrier at 98");
    expectWithin(await price(...option("fitted")), 100 * (1 - Math.exp(-0.03)), 1e-3);
  });

  it("or prices within its bounds, whatever options it is given", async () => {
    const option = (name, ...values) => fc.constantFrom("", ...values.map((value) => `; ${name}=${value}`));
    const property = fc.asyncProperty(
      fc.constantFrom("put", "american put", "down-and-out put", "american up-and-in put"),
      fc.constantFrom(1e-5, 0.01, 0.3, 4),
      fc.constantFrom(0.001, 1, 30),
      fc.tuple(
        fc.constantFrom(...EVERY_SCHEME),
        fc.constantFrom(...[2, 5, 6, 31].map((steps) => `; spacesteps=${steps}`)),
        fc.constantFrom(...[1, 3, 25].map((steps) => `; timesteps=${steps}`)),
        option("stepper", ...STEPPER_NAMES),
        option("grid", "uniform", "log", "sinh"),
        option("align", "node", "midpoint"),
        option("boundary", "linear"),
        option("american", "psor", "projection"),
        option("knockout", "reset"),
      ),
      async (type, vol, expiry, settings) => {
        const barrier = type.includes("down") ? 90 : type.includes("up") ? 110 : null;
        const [[cell]] = await FDPRICE(type, 100, 104, expiry, 0.05, vol, 0, settings.join(""), barrier);
        if (typeof cell === "number") expectWithin(cell, 52, 52);
        else expect(cell.message).toMatch(/scheme|step|grid/);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 500 });
  });
});
