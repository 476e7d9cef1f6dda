import { describe, expect, it } from "vitest";
import { callFunction } from "../../../functions/worksheet/call";
import { inPlaceEngine } from "../../../functions/engine/in-place";
import { BSPRICE, FDPRICE, LOCALVOL } from "../../../functions/node";
import { transpose } from "../../../functions/tables/block";
import {
  BLANKS,
  column,
  DIV0,
  option,
  refusalOf,
  requestOf,
  requestsOf,
  row,
  TODAY,
  valueOf,
} from "../../support/calls";

const marketOf = async (changes) => (await requestOf({ settings: `today=${TODAY}`, ...changes })).market;
const refusalFor = (changes) => refusalOf(FDPRICE(...option(changes)));

describe("rate and yield", () => {
  const points = [
    [0.2, 0.02],
    [1, 0.03],
    [2, 0.04],
  ];
  const curve = { times: [0.2, 1, 2], zeroRates: [0.02, 0.03, 0.04] };

  it("reads two short points the way that gives usual rates", async () => {
    const short = [
      [0.01, 0.03],
      [0.5, 0.04],
    ];
    for (const rate of [short, transpose(short)])
      expect((await marketOf({ rate })).rate).toEqual({ times: [0.01, 0.5], zeroRates: [0.03, 0.04] });
  });

  it.each([
    ["down", points],
    ["across", transpose(points)],
    ["under a title", [["USD curve", ""], ["time", "rate"], ...points]],
    ["beside a blank column", points.map((point) => [...point, 0])],
    ["in any order", [points[2], points[0], points[1]]],
    [
      "with tenors, dates and text",
      [
        [TODAY + 73, "2%"],
        ["1Y", "0,03"],
        ["24m", 0.04],
      ],
    ],
    ["under a header", [["Tenor", "Zero rate"], ...points]],
    ["beside a header", transpose([["time", "rate"], ...points])],
    ["with its columns swapped", [["rate", "expiry"], ...points.map(([time, rate]) => [rate, time])]],
    [
      "in days",
      [
        ["Days", "rate"],
        [73, 0.02],
        [365, 0.03],
        [730, 0.04],
      ],
    ],
    ["with a point for today", [[0, 0.01], ...points]],
    ...BLANKS.map((blank) => [
      `with rows of ${JSON.stringify(blank)}`,
      [[blank, blank], ...points, [blank, blank]],
    ]),
  ])("read a curve %s", async (_, rate) => expect((await marketOf({ rate })).rate).toEqual(curve));

  it("tell two points down from two points across", async () => {
    for (const square of [
      [
        [1, 0.03],
        [2, 0.04],
      ],
      [
        [0.25, 0.03],
        [0.5, 0.04],
      ],
    ]) {
      const expected = { times: [square[0][0], square[1][0]], zeroRates: [0.03, 0.04] };
      expect((await marketOf({ rate: square })).rate).toEqual(expected);
      expect((await marketOf({ rate: transpose(square) })).rate).toEqual(expected);
      expect((await marketOf({ rate: [...transpose(square), [0, 0]] })).rate).toEqual(expected);
      expect((await marketOf({ rate: square.map((point) => [...point, 0]) })).rate).toEqual(expected);
    }
  });

  it("each read their own column of one table, in which one point is enough", async () => {
    const table = [
      ["expiry", "rate", "yield"],
      [1, 0.03, 0.01],
    ];
    expect(await marketOf({ rate: table, yield: table })).toMatchObject({
      rate: { times: [1], zeroRates: [0.03] },
      yield: { times: [1], zeroRates: [0.01] },
    });
  });

  it("never take the rates for the yields in such a table without its header", async () => {
    expect(await refusalFor({ yield: points.map((point) => [...point, 0]) })).toContain("add a header");
  });

  it("price a European at the zero rate that flat forwards give", async () => {
    const zeroRate = (0.03 + 0.5 * 0.05) / 1.5;
    expect(await valueOf(BSPRICE(...option({ expiry: 1.5, rate: points })))).toBeCloseTo(
      await valueOf(BSPRICE(...option({ expiry: 1.5, rate: zeroRate }))),
      12,
    );
  });

  it("broadcast as one row or one column, with blanks as 0", async () => {
    const requests = await requestsOf(...option({ rate: row(0.01, "", "150%"), yield: column(null, -0.02) }));
    expect(requests.map(({ market }) => `${market.rate} ${market.yield}`)).toEqual([
      "0.01 0",
      "0 0",
      "1.5 0",
      "0.01 -0.02",
      "0 -0.02",
      "1.5 -0.02",
    ]);
  });

  it.each([
    [3, "rate is 3, which means 300%. Enter 3% or 0.03."],
    [-1, "rate is -1"],
    [row(0.02, 0.03), "row of two"],
    [
      [
        [0.01, 0.03],
        [0.08, 0.04],
      ],
      "down or across",
    ],
    [
      [
        [1, 0.97],
        [2, 0.94],
      ],
      "as discount factors do",
    ],
    [
      [
        [0.5, 0.03, 0.01],
        [1, 0.035, 0.01],
      ],
      "add a header",
    ],
    [
      [
        ["time", "bid", "ask"],
        [1, 0.03, 0.04],
      ],
      'no one column named "rate"',
    ],
    [
      [
        ["time", "forward rate"],
        [1, 0.03],
      ],
      "zero rates",
    ],
    [
      [
        [1, 0.03],
        [1, 0.04],
        [2, 0.04],
      ],
      "two different values at time 1",
    ],
    [
      [
        [1, 0.03],
        [2, ""],
        [3, 0.04],
      ],
      "Fill in both",
    ],
    [
      [
        [1, 0.03],
        [2, DIV0],
        [3, 0.04],
      ],
      "rate is the error #DIV/0!",
    ],
  ])("refuse %j", async (rate, message) => expect(await refusalFor({ rate })).toContain(message));
});

describe("dividends", () => {
  const rows = [
    [0.2, 1],
    [0.6, 1.5],
  ];
  const dividends = rows.map(([time, cash]) => ({ time, cash, fraction: 0 }));
  const dated = [
    [TODAY + 73, 1],
    [TODAY + 219, 1.5],
  ];

  it.each([
    ["as rows", rows],
    ["beside blank columns", rows.map((cells) => [...cells, 0, 0])],
    ["in any order", [rows[1], rows[0]]],
    [
      "under a header",
      [["Ex-date", "Pay date", "Amount"], ...dated.map(([day, cash]) => [day, day + 30, cash])],
    ],
    ["across, beside a header", transpose([["time", "cash"], ...rows])],
    ["across, where dates show it", transpose(dated)],
    ["without those of today and before", [[TODAY - 30, 9], [TODAY, 9], [-1, 9], ...dated]],
    ["added up on one date", [[0.2, 0.25], [0.2, 0.75], rows[1]]],
    ...BLANKS.map((blank) => [
      `among ${JSON.stringify(blank)}`,
      [...rows, [blank, blank]].map((cells) => [...cells, blank]),
    ]),
  ])("are read %s", async (_, block) => {
    expect((await marketOf({ dividends: block })).dividends).toEqual(dividends);
  });

  it("take a fraction of spot from the third column, or from a column so named", async () => {
    for (const block of [
      row("6M", "", "2%"),
      [
        ["time", "fraction"],
        [0.5, 0.02],
      ],
    ]) {
      expect((await marketOf({ dividends: block })).dividends).toEqual([
        { time: 0.5, cash: 0, fraction: 0.02 },
      ]);
    }
  });

  it.each([
    [2, "dividends is 2. Give rows of time and cash amount"],
    [
      [
        [0.25, 0.5, 0.75],
        [0.4, 0.4, 0.4],
      ],
      "down or across",
    ],
    [row(0.5, -1), "can't be negative"],
    [row(0.5, "2%"), "third column"],
    [row(0.5, 0, 2), "which means 200%"],
    [row("", 1), "time is blank"],
    [row(TODAY, 1), 'Add "today="'],
    [
      [
        ["time", "gross", "net"],
        [0.5, 1, 0.7],
      ],
      "Head its columns",
    ],
  ])("refuse %j", async (dividends, message) => expect(await refusalFor({ dividends })).toContain(message));
});

describe("vol", () => {
  const local = [
    ["local", 0.2, 1],
    [80, 0.3, 0.28],
    [100, 0.2, ""],
    [120, 0.18, 0.19],
  ];
  const table = {
    kind: "table",
    times: [0.2, 1],
    columns: [
      { levels: [80, 100, 120], vols: [0.3, 0.2, 0.18] },
      { levels: [80, 120], vols: [0.28, 0.19] },
    ],
  };

  it.each([
    ["as it is", local],
    ["transposed", transpose([["Local vol T\\K", 0.2, 1], ...local.slice(1)])],
    [
      "in any order, as text",
      [
        [" LOCAL", "1Y", "2027-03-29"],
        ["120", "19%", "18%"],
        [80, 0.28, 0.3],
        [100, null, "0,2"],
      ],
    ],
    ["with a column for today", local.map(([label, ...cells], i) => [label, i === 0 ? 0 : 0.5, ...cells])],
    [
      "with blank edges and gaps as 0",
      [...local, [0, 0, 0]].map((cells) => [...cells.map((cell) => cell || 0), 0]),
    ],
  ])("reads a local table %s", async (_, vol) => expect((await marketOf({ vol })).vol).toEqual(table));

  it("broadcasts a block of numbers, and a column of formulas", async () => {
    const vols = async (vol) =>
      (await requestsOf(...option({ vol }))).map(({ market }) => market.vol.text ?? market.vol);
    expect(
      await vols([
        ["10%", 0.2],
        [0.3, "650%"],
      ]),
    ).toEqual([0.1, 0.2, 0.3, 6.5]);
    expect(await vols(column("20/S", 0.2))).toEqual(["20/S", 0.2]);
  });

  it("refuses a local table that is laid the wrong way round, or in moneyness", async () => {
    const smile = (...levels) => [["local", 0.5, 1], ...levels.map((level) => [level, 0.2, 0.25])];
    expect(await refusalFor({ spot: 50, vol: transpose(smile(40, 60)) })).toContain("add T\\K");
    expect(await refusalFor({ vol: smile("6M", "1Y") })).toContain("Add T\\K");
    expect(await refusalFor({ vol: smile(0.8, 1.2) })).toContain("moneyness");
    expect(await refusalFor({ vol: smile(5, 10) })).toBe("no refusal");
  });

  it.each([...BLANKS, "K\\T", "vol"])("refuses whole a block whose corner is %j", async (corner) => {
    await expect(
      FDPRICE(
        ...option({
          vol: [
            [corner, 1],
            [100, 0.2],
          ],
        }),
      ),
    ).rejects.toThrow('"local" or "implied"');
  });

  it.each([
    [20, "vol is 20, which means 2000%. Enter 20% or 0.2."],
    ["5", "vol is 5"],
    [0, "vol is blank or 0"],
    [-0.2, "must be positive"],
    ["local", "Select all of it"],
    [
      [
        ["local", 1],
        [100, 20],
      ],
      "vol at level 100 and time 1 is 20",
    ],
    [
      [
        ["local", 1],
        [100, ""],
      ],
      "no vols",
    ],
    [
      [
        ["local", 1],
        ["90%", 0.2],
      ],
      "must be a price",
    ],
    [
      [
        ["local", 1],
        [100, 0.2],
        [100, 0.3],
      ],
      "level 100 twice",
    ],
    [
      [
        ["local", 1, "1Y"],
        [100, 0.2, 0.3],
      ],
      "time 1 twice",
    ],
    [
      [
        ["local", ""],
        [100, 0.2],
      ],
      "time is blank",
    ],
  ])("refuses %j", async (vol, message) => expect(await refusalFor({ vol })).toContain(message));
});

describe("an implied table as vol", () => {
  const vol = [
    ["implied K\\T", 0.5, 1],
    [80, 0.26, 0.25],
    [100, 0.2, 0.2],
    [120, 0.17, 0.18],
  ];

  it("prices as the table that LOCALVOL makes of it", async () => {
    const direct = await valueOf(FDPRICE(...option({ vol })));
    expect(direct).toBe(await valueOf(FDPRICE(...option({ vol: await LOCALVOL(vol, 100, 0.03) }))));
    expect(direct).toBeCloseTo(await valueOf(BSPRICE(...option())), 1);
  });

  it("is calibrated once for each different market of a book", async () => {
    const spots = [];
    const engine = {
      ...inPlaceEngine,
      shared(kind, input) {
        spots.push(input.carry.spot);
        return inPlaceEngine.shared(kind, input);
      },
    };
    const book = option({ vol, spot: column(100, 105, "oops", 100), strike: row(90, 100, 110) });
    const prices = await callFunction("FDPRICE", book, engine);
    expect(spots).toEqual([100, 105]);
    expect(prices[3]).toEqual(prices[0]);
    expect(prices[2][0].message).toContain('spot is "oops"');
  });
});
