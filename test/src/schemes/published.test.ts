/** Published tables, through the worksheet functions. docs/schemes.md names the sources and their settings. */
import { describe, expect, it } from "vitest";
import { BSPRICE, DUPIREGRID, FDCONVERGE, FDPRICE, IMPVOL } from "../../../functions/node";
import { column, expectWithin, first, largestError, price, refusal } from "./support";

describe("Rauff", () => {
  /** His n means n + 2 nodes, with the spot on one of them. */
  function grid(n, spacing = "log") {
    const gap = (10 * 0.2 * Math.sqrt(5)) / (n + 2);
    const ends = `smin=${Math.exp((-(n + 2) / 2) * gap)}; smax=${Math.exp((n / 2) * gap)}`;
    return `grid=${spacing}; spacesteps=${n + 1}; boundary=linear; ${ends}`;
  }
  const option = (type, settings, strike = 1.025) => [
    type,
    1,
    strike,
    5,
    0.04,
    0.2,
    0.07,
    `${grid(100)}; ${settings}`,
  ];

  it.each([
    [10, null, 0.196978689, 0.199872192],
    [25, null, 0.198691986, 0.199859594],
    [50, null, 0.199266647, 0.199847129],
    [75, null, 0.199458574, 0.199844819],
    [100, null, 0.199554606, 0.199844011],
    [150, 0.200035437, 0.199650683, 0.199843434],
    [200, 0.199987304, 0.199698738, 0.199843231],
    [400, 0.199915126, 0.199770842, 0.199843037],
    [800, 0.199879046, 0.199806904, 0.199842988],
    [1600, 0.199861008, 0.199824937, 0.199842976],
    [3200, 0.19985199, 0.199833954, 0.199842973],
    [6400, 0.199847481, 0.199838463, 0.199842972],
  ])("Table 1: implied vols at %i steps, and no unstable explicit one", async (steps, ...vols) => {
    for (const [i, scheme] of ["explicit", "implicit", "cn"].entries()) {
      const call = FDPRICE(...option("call", `scheme=${scheme}; timesteps=${steps}`));
      if (vols[i] === null) {
        const message = `The explicit scheme is unstable with ${steps} time steps on this grid. Use at least 105.`;
        expect(await refusal(call)).toEqual({ code: "#VALUE!", message });
      } else
        expectWithin(await first(IMPVOL("call", 1, 1.025, 5, 0.04, await first(call), 0.07)), vols[i], 2e-7);
    }
  });

  it.each([
    [10, 0.021500621277],
    [25, 0.02262893156],
    [50, 0.023006277905],
    [75, 0.023146374353],
    [100, 0.023216849067],
    [200, 0.023326847195],
    [400, 0.02338155593],
    [800, 0.023408745758],
    [1600, 0.023422334834],
    [3200, 0.023429102363],
    [6400, 0.023432483045],
  ])("Table 2: the American premium by projection at %i steps", async (steps, premium) => {
    const american = await price(
      ...option("american call", `scheme=cn; american=projection; timesteps=${steps}`),
    );
    expectWithin(american - (await first(BSPRICE("call", 1, 1.025, 5, 0.04, 0.2, 0.07))), premium, 1e-12);
  });

  it.each([
    [
      "off",
      [
        ...Array(4).fill(0.222264566),
        ...Array(5).fill(0.196414792),
        ...Array(5).fill(0.172297377),
        0.150012761,
      ],
    ],
    [
      "on",
      [
        0.230028782, 0.223772323, 0.21798295, 0.212341882, 0.206700813, 0.201059744, 0.195525299, 0.190488044,
        0.185450788, 0.180413533, 0.175376277, 0.17056547, 0.166110683, 0.161655896, 0.157201109,
      ],
    ],
  ])("Table 3: digitals struck from 1.01 to 1.15, with smoothing %s", async (smoothing, published) => {
    const strikes = [published.map((_, i) => (101 + i) / 100)];
    const [prices] = await FDPRICE(
      ...option("digital call", `scheme=cn; timesteps=100; smoothing=${smoothing}`, strikes),
    );
    published.forEach((value, i) => expectWithin(prices[i], value, 1e-9));
  });

  it("Table 4: the price stops changing beyond four or five deviations", async () => {
    const settings = "scheme=cn; grid=log; boundary=linear; spacesteps=101; timesteps=100";
    const [, ...rows] = await FDCONVERGE(
      "width",
      [[1, 2, 3, 4, 5, 6, 10]],
      "call",
      1,
      1.025,
      5,
      0.04,
      0.2,
      0.07,
      settings,
    );
    const gaps = rows.map((row) => Math.abs(row[1] - rows[6][1]));
    expect(gaps[0]).toBeGreaterThan(1e-3);
    expect(gaps[1]).toBeGreaterThan(1e-6);
    expect(gaps[3]).toBeLessThan(1e-6);
    expect(Math.max(...gaps.slice(4))).toBeLessThan(1e-8);
  });

  it("Figure 7: the density roll's calls, which are the backward prices", async () => {
    const settings = `scheme=cn; forward=density; timesteps=20; ${grid(20)}`;
    const table = await DUPIREGRID(1, "grid", [[0, 0.25, 1, 2.5, 5]], 0.04, 0.2, 0.07, settings);
    for (const published of [
      [0.10688, 0.89312, 0.87677, 0.82945, 0.74217, 0.61621],
      [0.66594, 0.33406, 0.32335, 0.29462, 0.2523, 0.2045],
      [1, 0, 0.01773, 0.04898, 0.07215, 0.07965],
      [1.84013, 0, 0, 0.00013, 0.0018, 0.00704],
    ]) {
      const row = table.find(([strike]) => Math.abs(strike - published[0]) < 1e-5);
      published.forEach((value, i) => expectWithin(row[i], value, 5e-6));
    }
    const backward = await price("call", 1, 1, 5, 0.04, 0.2, 0.07, settings);
    expectWithin(backward, 0.07965, 5e-6);
    expectWithin(table.find(([strike]) => strike === 1)[5], backward, 1e-13);
  });

  it("Figure 9: the density and Dupire rolls give one table", async () => {
    const roll = (forward, spacing) =>
      DUPIREGRID(
        1,
        "grid",
        [[0.5, 2.5, 5]],
        0,
        0.2,
        0,
        `scheme=cn; forward=${forward}; timesteps=10; ${grid(10, spacing)}`,
      );
    const [density, dupire] = [await roll("density", "geometric"), await roll("dupire", "geometric")];
    density
      .slice(1)
      .forEach((row, i) => row.forEach((value, j) => expectWithin(value, dupire[i + 1][j], 1e-13)));
    [1, 0.0245, 0.0971, 0.1563].forEach((value, j) => expectWithin(dupire[7][j], value, 5e-5));
    [0.6889, 0.3118, 0.3234, 0.3456].forEach((value, j) => expectWithin(dupire[6][j], value, 5e-5));
    expectWithin((await roll("density", "log"))[7][3], 0.15665, 5e-6);
  });

  it("Table 6: absorbing at the barrier is second order in time, and resetting at best first", async () => {
    const order = async (knockout) => {
      const at = (steps) =>
        price(...option("down-and-out call", `scheme=cn; knockout=${knockout}; timesteps=${steps}`), 0.8);
      const [a, b, c] = [await at(200), await at(400), await at(800)];
      return [Math.log2((a - b) / (b - c)), c];
    };
    const [absorbed, value] = await order("absorb");
    expectWithin(absorbed, 2, 0.01);
    expectWithin(value, 0.0616605, 1e-4);
    const [reset] = await order("reset");
    expect(reset).toBeGreaterThan(0.4);
    expect(reset).toBeLessThan(1.02);
  });
});

describe("Sinan", () => {
  const VOL = "(1+t/30)*(0.1+0.4*EXP(-S/50))";
  const SPOTS = [[80, 85, 90, 95, 100, 105, 110, 115, 120]];
  const FINE = "scheme=fourth-order; align=node; spacesteps=1000; timesteps=150";

  it.each([
    [
      "explicit",
      [0.708623, 1.399338, 2.534719, 4.237428, 6.583896, 9.581941, 13.170821, 17.242413, 21.671686],
    ],
    [
      "implicit",
      [0.709268, 1.399475, 2.534094, 4.236102, 6.582263, 9.580521, 13.169979, 17.242219, 21.671972],
    ],
    ["cn", [0.708946, 1.399406, 2.534406, 4.236765, 6.583079, 9.581231, 13.1704, 17.242316, 21.671829]],
  ])(
    "Figure 1: %s gives every digit, with the vol that his program really used",
    async (scheme, published) => {
      const settings = `scheme=${scheme}; grid=uniform; smin=10; smax=510; spacesteps=100; timesteps=1000`;
      const [prices] = await FDPRICE(
        "call",
        SPOTS,
        100,
        1,
        0.01,
        VOL.replace("t", "(S-10)/500"),
        0,
        settings,
      );
      published.forEach((value, i) => expectWithin(prices[i], value, 5e-7));
    },
  );

  it("the true calls of his model", async () => {
    const [prices] = await FDPRICE("call", SPOTS, 100, 1, 0.01, VOL, 0, `${FINE}; stretch=3`);
    [
      0.7513523, 1.475907, 2.6469606, 4.3759082, 6.7299784, 9.7150127, 13.2761453, 17.3150233, 21.7151601,
    ].forEach((value, i) => expectWithin(prices[i], value, 2e-7));
  });

  it("the true smile, from one Dupire roll", async () => {
    const [, ...rows] = await DUPIREGRID(
      100,
      column([70, 80, 90, 100, 110, 120, 130]),
      1,
      0.01,
      VOL,
      0,
      FINE,
      "implied",
    );
    [0.17754, 0.169589, 0.162754, 0.156849, 0.15173, 0.14728, 0.143404].forEach((vol, i) =>
      expectWithin(rows[i][1], vol, 1e-6),
    );
  });

  it.each([
    [VOL, [0.228565, 1.227527, 3.50956, 5.462125]],
    [0.157, [0.047244, 0.705837, 3.10425, 5.431394]],
  ])("the true down-and-in puts at a vol of %s", async (vol, expected) => {
    const [prices] = await FDPRICE("down-and-in put", 100, 100, 1, 0.01, vol, 0, FINE, [[60, 70, 80, 90]]);
    expected.forEach((value, i) => expectWithin(prices[i], value, 1e-6));
  });
});

describe("Mwale", () => {
  it.each([
    ["0.15+0.15*(0.5+2*t)*(S/100-1.2)^2/((S/100)^2+1.44)", [2.9568, 7.6428, 14.7841]],
    [0.15, [2.7597, 7.486, 14.7029]],
  ])("tpfa on 2000 × 800 at a vol of %s", async (vol, expected) => {
    const settings = "scheme=tpfa; grid=uniform; smin=0; smax=300; spacesteps=2000; timesteps=800";
    const [prices] = await FDPRICE("call", [[90, 100, 110]], 100, 1, 0.03, vol, 0, settings);
    expected.forEach((value, i) => expectWithin(prices[i], value, 5e-5));
  });
});

describe("Demin", () => {
  it.each([
    ["fitted", "6.3e-4"],
    ["keller-box", "1.1e-4"],
    ["cn", "2.0e-5"],
  ])("the largest error of %s on his put is %s", async (scheme, expected) => {
    const settings = `scheme=${scheme}; grid=uniform; smin=0; smax=200; spacesteps=1601; timesteps=800`;
    expect((await largestError("put", 100, 0.25, 0.015, 0.2, 0, settings)).toExponential(1)).toBe(expected);
  });
});

describe("Hayford", () => {
  const square = (steps) => `scheme=fourth-order; smin=0; spacesteps=${steps}; timesteps=${steps}`;

  it.each([
    ["4.7", 1, [1.05e-3, 9.33e-5, 2.52e-5]],
    ["4.8", 5, [6.44e-3, 4.03e-4, 2.79e-5]],
  ])("Table %s: the call's largest errors with stretch=%i, to 1%%", async (_, stretch, published) => {
    for (const [i, steps] of [20, 40, 80].entries()) {
      const error = await largestError(
        "call",
        15,
        0.5,
        0.04,
        0.3,
        0.02,
        `${square(steps)}; smax=45; stretch=${stretch}`,
      );
      expectWithin(error / published[i], 1, 0.01);
    }
  });

  it.each([
    [10, 3.08e-2],
    [20, 5.05e-3],
    [40, 3.34e-4],
    [80, 1.98e-5],
  ])("Table 4.19: the digital at a midpoint on %i steps is no worse than %d", async (steps, published) => {
    const settings = `${square(steps)}; smax=120; align=midpoint`;
    expect(await largestError("digital call", 40, 0.5, 0.05, 0.3, 0, settings)).toBeLessThan(published);
  });

  it.each(["bisection", "iqi"])("IMPVOL by %s inverts the scheme's own price", async (solver) => {
    const settings = `${square(20)}; smax=45; solver=${solver}`;
    const quote = await first(BSPRICE("call", 15, 15, 0.5, 0.04, 0.3, 0.02));
    const vol = await first(IMPVOL("call", 15, 15, 0.5, 0.04, quote, 0.02, settings));
    expectWithin(await price("call", 15, 15, 0.5, 0.04, vol, 0.02, settings), quote, 1e-10);
    expectWithin(Math.abs(vol - 0.3), 0.0012, 1e-4);
  });

  it("his second implied vol does not exist", async () => {
    const { code, message } = await refusal(
      IMPVOL("call", 19.23, 15, 0.5, 0.04, 4.05, 0.02, `${square(40)}; smax=45`),
    );
    expect(code).toBe("#N/A");
    expect(message).toContain("below 4.3357");
  });
});
