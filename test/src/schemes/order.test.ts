/** The order of each scheme and stepper on an option, and FDCONVERGE, which shows it. */
import { describe, expect, it } from "vitest";
import { BSPRICE, FDCONVERGE } from "../../../functions/node";
import { column, expectWithin, first, price, refusal } from "./support";

const call = (settings, type = "call") => [type, 100, 100, 1, 0.05, 0.25, 0.02, settings];

/** From three prices, so that the error of the count that is held cancels. */
async function observedOrder(name, least, settings, type = "call") {
  const at = (steps) => price(...call(`${settings}; ${name}=${steps}`, type));
  const [a, b, c] = [await at(least), await at(2 * least), await at(4 * least)];
  return Math.log2((a - b) / (b - c));
}

describe("the order in time on a call", () => {
  it.each([
    ["scheme=explicit", 1],
    ["scheme=implicit", 1],
    ["scheme=theta; theta=0.25", 1],
    ["scheme=theta; theta=0.75", 1],
    ["scheme=cn", 2],
    ["scheme=cn; damping=2", 2],
    ["scheme=rannacher", 2],
    ["scheme=tr-bdf2", 2],
    ["scheme=tpfa", 1],
    ["scheme=fitted", 1],
    ["scheme=keller-box; damping=2", 2],
    ["scheme=compact", 2],
    ["scheme=fourth-order; grid=log", 4],
    ["scheme=cn; stepper=implicit", 1],
    ["scheme=implicit; stepper=crank-nicolson", 2],
    ["scheme=cn; stepper=tr-bdf2", 2],
    ["scheme=cn; stepper=bdf2", 2],
    ["scheme=cn; stepper=bdf3", 3],
    ["scheme=cn; stepper=bdf4", 4],
    ["scheme=cn; stepper=gauss-legendre", 4],
    ["scheme=cn; stepper=pade12", 3],
    ["scheme=cn; stepper=pade22", 4],
  ])("with %s is %i", async (settings, order) => {
    expectWithin(await observedOrder("timesteps", 50, `${settings}; spacesteps=50`), order, 0.2);
  });

  it("is 1 for an American floored after each step, whose error is many times that of one solved exactly", async () => {
    const settings = (american) => `scheme=tr-bdf2; spacesteps=100; american=${american}`;
    expectWithin(await observedOrder("timesteps", 50, settings("projection"), "american put"), 1, 0.1);
    const at = (american, steps) =>
      price(...call(`${settings(american)}; timesteps=${steps}`, "american put"));
    const limit = await at("exact", 3200);
    expect(Math.abs((await at("projection", 100)) - limit)).toBeGreaterThan(
      30 * Math.abs((await at("exact", 100)) - limit),
    );
  });
});

describe("the order in space on a call", () => {
  it.each([
    ["scheme=explicit; timesteps=2000", 2],
    ["scheme=implicit", 2],
    ["scheme=theta; theta=0.75", 2],
    ["scheme=cn", 2],
    ["scheme=cn; grid=log", 2],
    ["scheme=cn; grid=uniform; smin=0; smax=400", 2],
    ["scheme=rannacher; grid=sinh; smin=0; smax=200; stretch=0.2", 2],
    ["scheme=rannacher", 2],
    ["scheme=tr-bdf2", 2],
    ["scheme=fitted", 2],
    ["scheme=keller-box; smoothing=on; damping=2", 2],
    // The payoff's kink holds these two to second order, unless the nodes crowd around it.
    ["scheme=compact", 2],
    ["scheme=fourth-order; grid=log", 2],
  ])("with %s is %i", async (settings, order) => {
    expectWithin(await observedOrder("spacesteps", 80, settings), order, 0.1);
  });

  it.each(["scheme=tpfa", "scheme=implicit; upwind=on"])("with %s is 1", async (settings) => {
    expectWithin(await observedOrder("spacesteps", 4000, `${settings}; timesteps=20`), 1, 0.15);
  });

  it.each(["fourth-order", "compact"])("with scheme=%s is 4 on a sinh grid", async (scheme) => {
    const settings = `scheme=${scheme}; grid=sinh; stretch=10; smin=0; smax=200; stepper=pade12`;
    expectWithin(await observedOrder("spacesteps", 40, settings), 4, 0.3);
  });
});

describe("FDCONVERGE", () => {
  it("lists each price, its error against the closed form, and the order between rows", async () => {
    const [header, ...rows] = await FDCONVERGE("both", [[50, 100, 300]], ...call("scheme=rannacher"));
    const exact = await first(BSPRICE(...call(null)));
    expect(header).toEqual(["steps", "price", "error", "order"]);
    for (const [steps, value, error] of rows) {
      expect(value).toBe(await price(...call(`scheme=rannacher; spacesteps=${steps}; timesteps=${steps}`)));
      expect(error).toBe(Math.abs(value - exact));
    }
    expect(rows.map((row) => row[3])).toEqual(["", expect.closeTo(2, 1), expect.closeTo(2, 1)]);
  });

  it("holds the count that it does not vary", async () => {
    const [, [, inTime]] = await FDCONVERGE("time", 30, ...call("scheme=cn; spacesteps=70; timesteps=11"));
    const [, [, inSpace]] = await FDCONVERGE("Space", 70, ...call("scheme=cn; spacesteps=11; timesteps=30"));
    expect([inTime, inSpace]).toEqual(
      Array(2).fill(await price(...call("scheme=cn; spacesteps=70; timesteps=30"))),
    );
  });

  it("measures an American against a much finer solve", async () => {
    const settings = "scheme=implicit; spacesteps=1000";
    const [, ...rows] = await FDCONVERGE(
      "time",
      column([20, 40]),
      "american put",
      100,
      100,
      1,
      0.03,
      0.15,
      0,
      settings,
    );
    for (const [, value, error] of rows) expectWithin(value + error, 4.820644, 2e-6);
    expectWithin(rows[1][3], 1, 0.15);
  });

  it.each(["space", "time", "both"])(
    "shows the default solver at second order in %s, before extrapolation",
    async (vary) => {
      const [, , [, , , order]] = await FDCONVERGE(vary, [[20, 40]], ...call(null));
      expectWithin(order, 2, 0.2);
    },
  );

  it.each([null, "scheme=cn", "scheme=fourth-order", "scheme=fitted; smin=0"])(
    "shows a narrow grid's error vanish with the width under %s, and gives no order",
    async (settings) => {
      const [, ...rows] = await FDCONVERGE("width", [[1, 5, 6]], ...call(settings));
      expect(Math.abs(rows[0][1] - rows[2][1])).toBeGreaterThan(1e-2);
      expectWithin(rows[1][1], rows[2][1], 2e-5);
      expect(rows.map((row) => row[3])).toEqual(["", "", ""]);
    },
  );

  it("lets a blank, bad or unstable entry spoil its own row only", async () => {
    const [, ...rows] = await FDCONVERGE(
      "time",
      [[10, null, "many", 2.5, 1e9, 800]],
      ...call("scheme=explicit"),
    );
    expect(rows[0][1].message).toMatch(/unstable with 10 time steps.*at least \d+/);
    expect(rows[1]).toEqual(["", "", "", ""]);
    expect(rows[2][1].message).toContain('steps is "many"');
    expect(rows[3][1].message).toContain("whole number");
    expect(rows[4][1].message).toContain("200,000");
    expect(rows[5][2]).toBeLessThan(0.01);
  });

  it.each([
    ["spaec", 10, null, /vary is "spaec".*space/],
    ["space", [[0, ""]], null, /steps is blank/],
    [
      "space",
      [
        [10, 20],
        [30, 40],
      ],
      null,
      /steps/,
    ],
    ["space", [Array(100).fill(20000)], "scheme=cn; timesteps=20000", /limit on the work/],
  ])("refuses vary=%s with bad steps as a whole (%#)", async (vary, steps, settings, message) => {
    expect((await refusal(FDCONVERGE(vary, steps, ...call(settings)))).message).toMatch(message);
  });
});
