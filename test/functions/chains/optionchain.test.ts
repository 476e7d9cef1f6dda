import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FDPRICE, IMPCURVE, OPTIONCHAIN } from "../../../functions/node";
import { modelRows } from "../../support/chain-model";
import { cboe, dayFirst, iso, LAYOUTS, long, MODEL, occ, plain, ROWS, TODAY, usDate } from "./layouts";

const mapCells = (chain, change) => chain.map((row) => row.map(change));
const padded = (chain, blank) => {
  const width = Math.max(...chain.map((row) => row.length));
  return chain.map((row) =>
    Array.from({ length: width }, (_, i) => ((row[i] ?? "") === "" ? blank : row[i])),
  );
};
const headerAt = (chain) =>
  chain.findIndex((row) => row.some((cell) => /^(strike|calls)$/i.test(cell)) && row.length > 3);
const failure = (pattern, code = "#VALUE!") => ({ code, message: expect.stringMatching(pattern) });

function expectModel(table, rows, { vol = 2e-5, forward = 1e-7 } = {}) {
  expect(table[0]).toEqual([
    "expiry",
    "strike",
    "vol",
    "bid vol",
    "ask vol",
    "forward",
    "spot",
    "rate",
    "style",
  ]);
  expect(table.slice(1).map(([expiry, strike]) => [expiry, strike])).toEqual(
    rows.map((row) => [row.days / 365, row.strike]),
  );
  rows.forEach((row, i) => {
    expect(Math.abs(table[i + 1][2] - row.vol)).toBeLessThan(vol);
    expect(Math.abs(table[i + 1][5] / row.forward - 1)).toBeLessThan(forward);
  });
}

/** As a spreadsheet leaves a cell that it has read from text. */
function converted(cell) {
  const [, year, month, day] =
    /^(\d{4})-(\d\d)-(\d\d)/.exec(String(cell).replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, "$3-$1-$2")) ?? [];
  return year ? Date.UTC(year, month - 1, day) / 86_400_000 + 25_569 : cell;
}

const DISGUISES = {
  "a title row": (chain) => [["Option chain for the desk"], ...chain],
  "a row of totals": (chain) => [...chain, chain.at(-1).map((_, i) => (i === 0 ? "Total" : 1234))],
  "blank rows and columns": (chain) =>
    chain.flatMap((row, i) => (i % 4 === 0 ? [[], ["", ...row]] : [["", ...row]])),
  "upper case": (chain) => mapCells(chain, (cell) => (typeof cell === "string" ? cell.toUpperCase() : cell)),
  "lower case": (chain) => mapCells(chain, (cell) => (typeof cell === "string" ? cell.toLowerCase() : cell)),
  "numbers as text": (chain) => mapCells(chain, String),
  "spaces around text": (chain) => mapCells(chain, (cell) => `\u00a0${cell} `),
  "decimal commas": (chain) =>
    mapCells(chain, (cell) => (typeof cell === "number" ? String(cell).replace(".", ",") : cell)),
  "dates as serials": (chain) => mapCells(chain, converted),
  "blanks as 0": (chain) => padded(chain, 0),
  "blanks as null": (chain) => padded(chain, null),
};

describe.each(Object.entries(LAYOUTS))("OPTIONCHAIN on %s", (_, { chain, terms, spot, expiries = 3 }) => {
  it("finds the model's vols, forwards and rate", async () => {
    const table = await OPTIONCHAIN(chain, null, null, terms);
    expectModel(table, ROWS.slice(0, 9 * expiries));
    for (const row of table.slice(1)) {
      expect(row[6]).toBeCloseTo(spot ?? 200 * Math.exp((-0.015 * 36) / 365), 4);
      expect(row[7]).toBeCloseTo(0.04, 5);
      expect(row[8]).toBe("european");
    }
  });

  it("gives the same quotes however the cells are dressed", async () => {
    const clean = await OPTIONCHAIN(chain, null, null, terms);
    for (const [name, disguise] of Object.entries(DISGUISES)) {
      expect(await OPTIONCHAIN(disguise(chain), null, null, terms), name).toEqual(clean);
    }
  });
});

describe("OPTIONCHAIN", () => {
  it("gives the same quotes with its columns and rows in any order", async () => {
    for (const chain of [plain(), cboe(), LAYOUTS["strike and expiry inside a label"].chain]) {
      const clean = await OPTIONCHAIN(chain);
      const [titles, [header, ...rows]] = [chain.slice(0, headerAt(chain)), chain.slice(headerAt(chain))];
      const shuffled = (list) => fc.shuffledSubarray(list, { minLength: list.length });
      await fc.assert(
        fc.asyncProperty(shuffled([...header.keys()]), shuffled(rows), async (order, body) => {
          const moved = [header, ...body].map((row) => order.map((column) => row[column]));
          expect(await OPTIONCHAIN([...titles, ...moved])).toEqual(clean);
        }),
        { seed: 5, numRuns: 10 },
      );
    }
  });

  it("reads a chain that runs across the sheet", async () => {
    const chain = plain();
    expect(await OPTIONCHAIN(chain[0].map((_, column) => chain.map((row) => row[column])))).toEqual(
      await OPTIONCHAIN(chain),
    );
  });

  it("settles a number such as 187,500 by the rest of the file", async () => {
    const withStrikes = (write, other) =>
      plain().map((row, i) => row.map((cell, j) => (i && j === 2 ? write(cell) : other(cell))));
    const comma = (cell) => String(cell).replace(".", ",");
    const clean = await OPTIONCHAIN(plain());
    expect(await OPTIONCHAIN(withStrikes((strike) => comma(strike.toFixed(3)), comma))).toEqual(clean);
    expect(await OPTIONCHAIN(withStrikes((strike) => comma(strike.toFixed(3)), String))).toEqual(clean);
    const unsettled = withStrikes(
      (strike) => comma(strike.toFixed(3)),
      (cell) => cell,
    );
    await expect(OPTIONCHAIN(unsettled)).rejects.toMatchObject(failure(/"strike", in row 2.*170000 or 170/));
  });

  it("values premiums that are quoted in coins", async () => {
    const rows = modelRows({
      ...MODEL,
      spot: 60_000,
      rate: 0,
      yield: -0.08,
      strikesAt: () => [54_000, 57_500, 60_000, 63_000, 66_000],
    });
    const name = ({ days, strike }, side) =>
      `BTC-${iso(days).slice(8)}${{ 36: "FEB", 155: "JUN", 337: "DEC" }[days]}27-${strike}-${side[0].toUpperCase()}`;
    const body = long(rows, (row, side, { bid, ask }) => [
      name(row, side),
      bid / row.forward,
      ask / row.forward,
      row.forward,
      60_000,
    ]);
    const header = ["instrument_name", "bid_price", "ask_price", "underlying_price", "index_price"];
    const table = await OPTIONCHAIN([header, ...body], null, null, "today=2027-01-14");
    expectModel(table, rows);
    expect(table[1].slice(6)).toEqual([60_000, 0, "european"]);
    const calls = await OPTIONCHAIN(
      [header, ...body.filter(([symbol]) => symbol.endsWith("C"))],
      null,
      null,
      "today=2027-01-14",
    );
    expectModel(
      calls,
      rows.filter((row) => row.strike > row.forward),
    );
  });

  it.each([
    ["fractions", (vol) => vol],
    ["percents", (vol) => 100 * vol],
    ["text", (vol) => `${100 * vol}%`],
  ])("takes vols as %s where there are no prices", async (_, write) => {
    const rows = modelRows({ ...MODEL, yield: 0 });
    const chain = [
      ["Expiry", "Strike", "Vol"],
      ...rows.map((row) => [iso(row.days), row.strike, write(row.vol)]),
      [iso(36), 300, "N/A"],
    ];
    expectModel(await OPTIONCHAIN(chain, 200, 0.04, "today=2027-01-14"), rows);
  });

  it("drops expired, crossed, bidless and repeated quotes", async () => {
    const extra = [
      [iso(0), iso(-7), 200, "call", 3, 3.1],
      [iso(0), iso(0), 200, "call", 3, 3.1],
      [iso(0), iso(36), 215, "call", 1.2, 1.1],
      [iso(0), iso(36), 240, "call", 0, 0.05],
      [iso(0), iso(36), 245, "call", "-", 0.05],
      [iso(0), iso(36), 250, "call", { code: "#N/A" }, 0.05],
      [iso(0), iso(36), 205, "call", 1, 9],
      ...plain().slice(1, 9),
    ];
    expect(await OPTIONCHAIN([...plain(), ...extra])).toEqual(await OPTIONCHAIN(plain()));
  });

  it("keeps one root for each expiry, and refuses two underlyings", async () => {
    const later = ROWS.slice(2, 6).map((row) => ({
      ...row,
      call: { bid: row.call.bid + 0.1, ask: row.call.ask + 0.09 },
    }));
    expect(await OPTIONCHAIN([...cboe(ROWS, "SPX"), ...cboe(later, "SPXW").slice(3)])).toEqual(
      await OPTIONCHAIN(cboe()),
    );
    await expect(OPTIONCHAIN([...cboe(ROWS, "SPX"), ...cboe(later, "SPY").slice(3)])).rejects.toMatchObject(
      failure(/"SPX" and "SPY"/),
    );
  });

  it("finds the same forwards when a third of the quotes in the money are stale", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.integer({ min: -300, max: 600 }), { minLength: 27, maxLength: 27 }),
        fc.nat(2),
        async (moves, phase) => {
          const stale = ROWS.map((row, i) => {
            const side = row.strike < row.forward ? "call" : "put";
            const move = i % 3 === phase ? moves[i] / 100 + Math.sign(moves[i]) / 2 : 0;
            return { ...row, [side]: { bid: row[side].bid + move, ask: row[side].ask + move } };
          });
          expectModel(await OPTIONCHAIN(plain(stale)), ROWS);
        },
      ),
      { seed: 6, numRuns: 40 },
    );
  });

  it.each(["european", "american"])(
    "sees through ticks and stale quotes together, in the %s style",
    async (style) => {
      const strikesAt = () => Array.from({ length: 25 }, (_, i) => 140 + 5 * i);
      const rows = modelRows({ ...MODEL, days: [9, 37, 93, 366, 730], strikesAt, style });
      const ticked = (price) => ({
        bid: Math.max(Math.floor(99 * price - 1), 0) / 100,
        ask: Math.ceil(101 * price + 1) / 100,
      });
      const quoted = rows.map((row, i) => {
        const drift = i % 7 === 0 ? 1 + 0.2 * Math.sin(i + 1) : 1;
        const [onCall, onPut] = row.strike < row.forward ? [drift, 1] : [1, drift];
        return { ...row, call: ticked(row.call.price * onCall), put: ticked(row.put.price * onPut) };
      });
      const [, ...table] = await OPTIONCHAIN(plain(quoted), 200, null, `style=${style}`);
      const kept = quoted.filter((row) => (row.strike < row.forward ? row.put : row.call).bid > 0);
      expect(table).toHaveLength(kept.length);
      table.forEach(([, , , bidVol, askVol, forward], i) => {
        expect(bidVol < kept[i].vol && kept[i].vol < askVol).toBe(true);
        expect(Math.abs(forward / kept[i].forward - 1)).toBeLessThan(1e-4);
      });
    },
  );

  it("follows a rate curve that parity shows, and uses the spot and the rate that are given", async () => {
    const rates = [0.02, 0.035, 0.05];
    const rows = MODEL.days.flatMap((days, i) => modelRows({ ...MODEL, days: [days], rate: rates[i] }));
    const curve = await IMPCURVE(await OPTIONCHAIN(cboe(rows)));
    rates.forEach((rate, i) =>
      expect(curve[i + 1].slice(1)).toEqual([expect.closeTo(rate, 5), expect.closeTo(0.015, 5)]),
    );
    expect((await OPTIONCHAIN(cboe(), "199,5", "4%"))[1].slice(6, 8)).toEqual([199.5, 0.04]);
    const dated = [["date", "rate"], ...MODEL.days.map((days, i) => [iso(days), rates[i]])];
    expectModel(await OPTIONCHAIN(cboe(rows), null, dated), rows);
  });

  it("interpolates the forward of an expiry that has no call and put at one strike", async () => {
    const isInTheMoney = ([, expiry, strike, side]) =>
      expiry === iso(155) && strike < 202 === (side === "call");
    expectModel(await OPTIONCHAIN(plain().filter((row) => !isInTheMoney(row))), ROWS);
  });

  it("tells calls from puts by their prices where nothing names them", async () => {
    const rows = modelRows({ ...MODEL, yield: 0 });
    const puts = [
      ["days", "strike", "bid", "ask"],
      ...rows.map(({ days, strike, put }) => [days, strike, put.bid, put.ask]),
    ];
    expectModel(
      await OPTIONCHAIN(puts, 200, 0.04),
      rows.filter((row) => row.strike < row.forward),
    );
  });

  it("picks one day of a history by today", async () => {
    const history = [
      ...plain(),
      ...plain()
        .slice(1)
        .map(([, expiry, strike, side]) => [iso(1), expiry, strike, side, 5, 6]),
    ];
    expect(await OPTIONCHAIN(history, null, null, [["today", TODAY]])).toEqual(await OPTIONCHAIN(plain()));
    await expect(OPTIONCHAIN(history)).rejects.toMatchObject(
      failure(/"date" has dates from 2027-01-14 to 2027-01-15.*today=/),
    );
  });
});

describe("OPTIONCHAIN on American options", () => {
  it.each([
    [0.05, 0],
    [0.05, 0.03],
    [0.01, 0.06],
    [-0.005, 0.02],
  ])("recovers the vols, the forwards and the rate at rate %d and yield %d", async (rate, income) => {
    const rows = modelRows({ ...MODEL, days: [36, 155, 700], rate, yield: income, style: "american" });
    for (const given of [rate, null]) {
      const table = await OPTIONCHAIN(cboe(rows, "ABC"), null, given);
      expectModel(
        table,
        rows.filter(({ call, put }) => call.bid > 0 && put.bid > 0),
        { vol: 1e-4, forward: 3e-5 },
      );
      for (const row of table.slice(1)) expect(row.slice(7)).toEqual([expect.closeTo(rate, 3), "american"]);
    }
  });

  it("gives bid and ask vols at which the American is worth the bid and the ask", async () => {
    const rows = modelRows({ ...MODEL, days: [700], rate: 0.06, style: "american", halfSpread: 0.005 });
    const [, [expiry, strike, , bidVol, askVol]] = await OPTIONCHAIN(cboe(rows, "ABC"), null, 0.06);
    const [[bid, ask]] = await FDPRICE("american put", 200, strike, expiry, 0.06, [[bidVol, askVol]], 0.015);
    expect([bid, ask]).toEqual([expect.closeTo(rows[0].put.bid, 2), expect.closeTo(rows[0].put.ask, 2)]);
  });

  it("lets the style be given, and otherwise goes by the symbols or a style column", async () => {
    const styleOf = async (...args) => (await OPTIONCHAIN(...args))[1][8];
    expect(await styleOf(cboe(ROWS, "ABC"), null, null, "style=european")).toBe("european");
    expect(await styleOf(plain(), null, null, "Style = American")).toBe("american");
    expect(await styleOf(cboe(ROWS, "OEX"))).toBe("american");
    expect(await styleOf(plain().map((row, i) => [...row, i ? "A" : "exercise_style"]))).toBe("american");
  });
});

describe("OPTIONCHAIN's refusals", () => {
  const without = (chain, column) => chain.map((row) => row.filter((_, i) => i !== column));
  const withCell = (chain, row, column, cell) =>
    chain.map((cells, i) => cells.map((old, j) => (i === row && j === column ? cell : old)));
  const dated = (expiries) => [
    ["expiry", "strike", "call", "put"],
    ...expiries.flatMap((expiry) => [
      [expiry, 195, 8, 3],
      [expiry, 205, 3, 8],
    ]),
  ];
  const calls = plain().filter((row) => row[3] !== "put");
  const today = "today=2027-01-14";

  it.each([
    [/does not say the date.*today=/, without(plain(), 0)],
    [/does not state its expiry.*expiry=/, without(plain(ROWS.slice(0, 9)), 1)],
    [/no column of strikes/, without(plain(), 2)],
    [/which options are calls/, without(plain(), 3)],
    [/"bid", but needs both/, without(plain(), 5)],
    [
      /"expiry" has "03\/04\/2027".*2027-03-04 or 2027-04-03/,
      dated(["03/04/2027", "06/05/2027"]),
      null,
      null,
      today,
    ],
    [/title has "01\/02\/2027".*today=/, [["01/02/2027"], ...dated([iso(155)])]],
    [/"expiry" mixes dates with text/, dated([46450, "18/06/2027"]), null, null, today],
    [/days, months or years/, dated([30, 60, 90])],
    [
      /"Vol" could be volume or volatility/,
      [
        ["expiry", "strike", "Vol"],
        [1, 195, 25],
        [1, 205, 22],
      ],
      200,
      0,
    ],
    [/spot is missing/, calls],
    [/rate is missing/, calls, 200],
    [/spot is 2000, but the nearest forward/, plain(), 2000],
    [/rate is 4, which means 400%/, plain(), null, 4],
    [/no expiry after today, 2030-01-01/, plain(), null, null, "today=2030-01-01"],
    [/no live quote/, plain().map((row, i) => (i ? [...row.slice(0, 4), 0, 0] : row))],
    [/"bid", in row 4, is the error #DIV\/0!/, withCell(plain(), 3, 4, { code: "#DIV/0!" })],
    [/"ask", in row 4, is "1.2.3"/, withCell(plain(), 3, 5, "1.2.3")],
    [/"expiry", in row 4, is "soon"/, withCell(plain(), 3, 1, "soon")],
    [
      /breaks put–call parity/,
      plain().map((row, i) => (i ? [...row.slice(0, 4), 100 * row[4], 100 * row[5]] : row)),
    ],
    [/one column of text/, plain().map((row) => [row.join(";")])],
    [/no header row/, plain().slice(1)],
    [/no row with a strike/, LAYOUTS["strike and expiry inside a label"].chain.slice(0, 3)],
    [/chain is the error #NAME/, [[{ code: "#NAME?" }, { code: "#NAME?" }]]],
    [
      /chain is blank/,
      [
        [0, ""],
        [null, 0],
      ],
    ],
    [/chain is the error #REF!/, { code: "#REF!" }],
  ])("says %s", async (message, ...args) => {
    await expect(OPTIONCHAIN(...args)).rejects.toMatchObject(failure(message));
  });

  it("refuses more quotes than a result can hold", async () => {
    const chain = [
      ["years", "strike", "IV"],
      ...Array.from({ length: 11_111 }, (_, i) => [1, 150 + i / 100, 0.2]),
    ];
    await expect(OPTIONCHAIN(chain, 200, 0)).rejects.toMatchObject(failure(/11111 quotes.*limit.*11110/));
    expect(await OPTIONCHAIN(chain.slice(0, -1), 200, 0)).toHaveLength(11_111);
  });

  it("settles day against month by any other date in the file, or by a symbol", async () => {
    const daysOf = async (chain) => [
      ...new Set(
        (await OPTIONCHAIN(chain, null, null, today)).slice(1).map(([years]) => Math.round(365 * years)),
      ),
    ];
    expect(await daysOf(dated([usDate(49), usDate(155)]))).toEqual([49, 155]);
    expect(await daysOf(dated([dayFirst(49), dayFirst(155)]))).toEqual([49, 155]);
    const named = dated([usDate(49)]).map((row, i) => [
      ...row,
      i ? occ("SPX", { days: 49, strike: row[1] }, "call") : "name",
    ]);
    expect(await daysOf(named)).toEqual([49]);
  });
});
