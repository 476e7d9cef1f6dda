/** The Dupire roll and the density roll. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BSPRICE, DUPIREGRID } from "../../../functions/node";
import { STEPPER_NAMES } from "../../../src/requests/method";
import { column, EVERY_SCHEME, expectWithin, price, refusal } from "./support";

const VOL = "0.2+0.1*t*TANH(1-S)";
const CURVE = [
  [0.3, 0.01],
  [2, 0.06],
];
const DIVIDENDS = [
  [0.35, 0.03, 0],
  [1, 0.01, 0.02],
];
const body = ([, ...rows]) => rows.map(([, ...values]) => values);
const EVERY_STEPPER = STEPPER_NAMES.map((stepper) => `scheme=compact; stepper=${stepper}`);

describe("the density roll", () => {
  it.each([...EVERY_SCHEME, ...EVERY_STEPPER, "scheme=cn; damping=30", "scheme=implicit; upwind=on"])(
    "agrees with the backward price to 1e-13 under %s, with local vol, a curve and dividends",
    async (scheme) => {
      for (const grid of [
        "grid=log; boundary=linear",
        "grid=geometric; smoothing=on",
        "grid=sinh; stretch=3",
      ]) {
        const settings = `${scheme}; ${grid}; smin=0.55; smax=1.7; spacesteps=30; timesteps=120; forward=density`;
        for (const side of ["call", "put"]) {
          const [[forward]] = body(await DUPIREGRID(1, 1.03, 1, CURVE, VOL, 0.02, settings, side, DIVIDENDS));
          expectWithin(
            forward,
            await price(side, 1, 1.03, 1, CURVE, VOL, 0.02, settings, null, DIVIDENDS),
            1e-13,
          );
        }
      }
    },
  );

  it.each(["rannacher", "fourth-order"])(
    "agrees at every earlier expiry too under scheme=%s",
    async (scheme) => {
      const grid = `scheme=${scheme}; grid=geometric; smin=0.4; smax=2.5; spacesteps=40; forward=density`;
      const counts = [1, 2, 5, 20];
      const [row] = body(
        await DUPIREGRID(1, 0.97, [counts.map((steps) => steps / 20)], 0.04, VOL, 0, `${grid}; timesteps=20`),
      );
      for (const [i, steps] of counts.entries()) {
        expectWithin(
          row[i],
          await price("call", 1, 0.97, steps / 20, 0.04, VOL, 0, `${grid}; timesteps=${steps}`),
          1e-13,
        );
      }
    },
  );

  it.each(["implicit", "cn", "rannacher", "tr-bdf2"])(
    "agrees with the Dupire roll to 1e-13 under scheme=%s, on grids in S with no rate or yield",
    async (scheme) => {
      const vol = scheme === "rannacher" ? "0.2+0.1*TANH(1-S)" : VOL;
      for (const grid of ["uniform", "geometric", "sinh"]) {
        const roll = async (forward) =>
          body(
            await DUPIREGRID(
              1,
              column([0.8, 1, 1.13]),
              [[0.25, 1]],
              0,
              vol,
              0,
              `scheme=${scheme}; grid=${grid}; spacesteps=41; timesteps=20; forward=${forward}`,
            ),
          ).flat();
        const [density, dupire] = [await roll("density"), await roll("dupire")];
        density.forEach((value, i) => expectWithin(value, dupire[i], 1e-13));
      }
    },
  );

  it("never has a negative probability when it is implicit and upwinded", async () => {
    const property = fc.asyncProperty(
      fc.record({
        rate: fc.integer({ min: -20, max: 20 }),
        vol: fc.integer({ min: 1, max: 60 }),
        spacesteps: fc.integer({ min: 5, max: 150 }),
        timesteps: fc.integer({ min: 1, max: 20 }),
        grid: fc.constantFrom("uniform", "log", "geometric", "sinh"),
        boundary: fc.constantFrom("dirichlet", "linear"),
      }),
      async ({ rate, vol, ...options }) => {
        const settings = Object.entries(options)
          .map(([name, value]) => `${name}=${value}`)
          .join("; ");
        const rows = body(
          await DUPIREGRID(
            100,
            "grid",
            "grid",
            rate / 100,
            vol / 100,
            0,
            `scheme=implicit; upwind=on; forward=density; ${settings}`,
            "probability",
          ),
        );
        expect(Math.min(...rows.flat())).toBeGreaterThanOrEqual(0);
        rows[0].forEach((_, time) =>
          expectWithin(
            rows.reduce((sum, row) => sum + row[time], 0),
            1,
            1e-12,
          ),
        );
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it("shows the negative probabilities of central differences under a strong drift", async () => {
    const settings = "scheme=implicit; forward=density; grid=uniform; smin=50; smax=150; spacesteps=50";
    expect(
      Math.min(...body(await DUPIREGRID(100, "grid", 1, 0.1, 0.01, 0, settings, "probability")).flat()),
    ).toBeLessThan(-0.01);
  });
});

describe.each(["dupire", "density"])("forward=%s", (forward) => {
  const STRIKES = column([120, 80, 100]);
  const EXPIRIES = [[1, 0.4321]];

  it.each(EVERY_SCHEME)("prices calls and puts under %s, with dividends", async (scheme) => {
    const dividends = [[0.3, 3, 0.01]];
    for (const side of ["call", "put"]) {
      const on = async (settings) =>
        body(await DUPIREGRID(100, STRIKES, EXPIRIES, CURVE, 0.25, 0.02, settings, side, dividends)).flat();
      const [named, auto] = [
        await on(
          `${scheme}; forward=${forward}; damping=2${scheme.includes("tpfa") ? "; spacesteps=4000" : ""}`,
        ),
        await on(null),
      ];
      auto.forEach((value, i) => expectWithin(named[i], value, 0.02));
    }
  });

  it("prices a put through a dividend that can take the whole spot", async () => {
    const on = async (settings) =>
      body(await DUPIREGRID(100, column([10, 40]), 1, 0.03, 0.3, 0, settings, "put", [[0.5, 85]])).flat();
    const [named, auto] = [await on(`scheme=tr-bdf2; spacesteps=1000; forward=${forward}`), await on(null)];
    auto.forEach((value, i) => expectWithin(named[i], value, 5e-3));
  });

  it("gives the flat vol back, the lognormal density, and the same probabilities as the default solver", async () => {
    const on = async (output, settings = `scheme=tr-bdf2; spacesteps=600; forward=${forward}`) =>
      body(await DUPIREGRID(100, STRIKES, 1, 0.05, 0.2, 0.03, settings, output)).flat();
    (await on("implied")).forEach((vol) => expectWithin(vol, 0.2, 2e-5));
    const lognormal = (level) =>
      Math.exp(-(Math.log(level / 100) ** 2) / 0.08) / (0.2 * level * Math.sqrt(2 * Math.PI));
    (await on("density")).forEach((density, i) => expectWithin(density, lognormal(STRIKES[i][0]), 2e-6));
    const auto = await on("probability", null);
    (await on("probability")).forEach((probability, i) => expectWithin(probability, auto[i], 5e-5));
    expect(await on("local")).toEqual([0.2, 0.2, 0.2]);
  });

  it("gives the payoff at expiry 0, and a reason for a strike outside the domain", async () => {
    const rows = body(
      await DUPIREGRID(
        100,
        column([90, 400]),
        [[0, 1]],
        0.03,
        0.2,
        0,
        `scheme=cn; smax=300; forward=${forward}`,
      ),
    );
    expect(rows[0][0]).toBe(10);
    expectWithin(rows[0][1], (await BSPRICE("call", 100, 90, 1, 0.03, 0.2))[0][0], 0.01);
    expect(rows[1][1].message).toContain("strike 400 is outside the grid");
  });

  it("refuses an unstable explicit roll", async () => {
    const { message } = await refusal(
      DUPIREGRID(100, 100, 1, 0.03, 0.2, 0, `scheme=explicit; timesteps=50; forward=${forward}`),
    );
    expect(message).toMatch(/unstable with 50 time steps/);
  });
});
