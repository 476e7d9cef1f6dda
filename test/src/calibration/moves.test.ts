import { describe, expect, it } from "vitest";
import { fitQuotes, moveFit, quoteSensitivities } from "../../../src/calibration/fit";
import { autoImpliedVols } from "../../../src/forward";
import { quotesOf, steps, worstOf } from "../../support/tables";

const smile = (strike, expiry) => 0.2 - (0.08 * Math.log(strike / 100)) / expiry ** 0.25 + 0.01 * expiry;
const QUOTES = quotesOf([0.05, 0.25, 0.5, 1], steps(76, 124, 13), smile).map(([expiry, strike, vol]) => ({
  expiry,
  strike,
  vol,
}));
const CARRY = { spot: 100, rate: 0.04, yield: 0.01, dividends: [{ time: 0.3, cash: 1.5, fraction: 0 }] };
const FIT = fitQuotes({ quotes: QUOTES, carry: CARRY, smoothness: null });

const shifted = (shiftOf) => QUOTES.map((quote, i) => ({ ...quote, vol: quote.vol + shiftOf(quote, i) }));
const aged = (years) => QUOTES.map((quote) => ({ ...quote, expiry: quote.expiry - years }));
const logVols = ({ table }) => table.columns.flatMap(({ vols }) => vols.map(Math.log));
const atSpot = (spot, fit = FIT) => moveFit(fit, QUOTES, { ...CARRY, spot });

/** The model's vol less the quote's, within two deviations of the spot, from a solver that the fit does not use. */
function misses({ table, request: { quotes, carry } }) {
  const near = quotes.filter(
    ({ expiry, strike, vol }) => Math.abs(Math.log(strike / carry.spot)) < 2 * vol * Math.sqrt(expiry),
  );
  const vols = autoImpliedVols({ ...carry, vol: table }, near, { scheme: "auto", tolerance: 1e-7 });
  return vols.map((vol, i) => vol - near[i].vol);
}

describe("a moved fit", () => {
  it("has the fit's own table when nothing has moved, also once it has been cloned or moved", () => {
    expect(atSpot(100, structuredClone(FIT)).table).toEqual(FIT.table);
    for (const spot of [101, 110, 122, 150]) {
      const moved = atSpot(spot);
      expect(atSpot(spot, moved).table).toEqual(moved.table);
    }
  });

  it.each([
    ["the spot by 1%", QUOTES, { spot: 101 }],
    ["the spot by 10%", QUOTES, { spot: 90 }],
    ["the spot by 20%", QUOTES, { spot: 120 }],
    ["the vols by a point", shifted(() => 0.01), {}],
    ["the vols by 8 points", shifted(() => -0.08), {}],
    ["the vols by 20 points", shifted(() => 0.2), {}],
    ["the rate", QUOTES, { rate: 0.06 }],
    ["a day", aged(1 / 365), {}],
    ["time, past an expiry", aged(0.1), { dividends: [{ time: 0.2, cash: 1.5, fraction: 0 }] }],
  ])("meets the quotes within 3 bp after a move of %s", (_, quotes, change) => {
    const moved = moveFit(FIT, quotes, { ...CARRY, ...change });
    expect(worstOf(misses(moved))).toBeLessThan(3e-4);
    expect(moved.table.columns[0].levels).toEqual(FIT.table.columns[0].levels);
  });

  it("is a fresh fit after a large move", () => {
    const quotes = shifted(() => 0.2);
    expect(moveFit(FIT, quotes, CARRY).table).toEqual(fitQuotes({ ...FIT.request, quotes }).table);
  });

  it("has no jump on the way from following a move to fitting afresh", () => {
    const ladder = steps(0.04, 0.13, 31).map((shift) =>
      logVols(
        moveFit(
          FIT,
          shifted(() => shift),
          CARRY,
        ),
      ),
    );
    const largestBend = (rows) =>
      worstOf(
        rows.slice(2).flatMap((row, i) => row.map((each, j) => each - 2 * rows[i + 1][j] + rows[i][j])),
      );
    // A jump would be as large at any step. A smooth bend falls with the step's square.
    expect(largestBend(ladder)).toBeLessThan(0.4 * largestBend(ladder.filter((_, i) => i % 2 === 0)));
  });

  it("refuses a move that leaves no quote, or no vol", () => {
    expect(() => moveFit(FIT, aged(1), CARRY)).toThrow("Every quote has expired");
    expect(() =>
      moveFit(
        FIT,
        shifted(() => -0.2),
        CARRY,
      ),
    ).toThrow("A vol must stay above 0");
  });
});

describe("the derivatives by the quotes", () => {
  const { levels } = FIT.table.columns[0];
  const byLogVol = FIT.table.times.flatMap((time) =>
    levels.map((level) => time * Math.exp(-(((level - 97) / 10) ** 2))),
  );
  const sumOf = (fit) => logVols(fit).reduce((sum, logVol, i) => sum + logVol * byLogVol[i], 0);
  const derivatives = quoteSensitivities(FIT, byLogVol);

  it.each([
    ["every quote", () => 1],
    ["the skew", ({ strike }) => Math.log(strike / 100)],
    ["an expiry before the dividend", ({ expiry }) => Number(expiry === 0.25)],
    ["a single quote", ({ expiry, strike }) => Number(expiry === 1 && strike === 96)],
  ])("give what moving %s does", (_, shape) => {
    const [up, down] = [1e-5, -1e-5].map((size) =>
      sumOf(
        moveFit(
          FIT,
          shifted((quote) => size * shape(quote)),
          CARRY,
        ),
      ),
    );
    const predicted = QUOTES.reduce((sum, quote, i) => sum + derivatives[i] * shape(quote), 0);
    expect(Math.abs(predicted / ((up - down) / 2e-5) - 1)).toBeLessThan(0.01);
  });

  it("fall on the nearest quote when none has a price", () => {
    const quotes = [200, 150].map((strike) => ({ expiry: 0.01, strike, vol: 0.1 }));
    const fit = fitQuotes({ quotes, carry: CARRY, smoothness: null });
    const count = fit.table.columns[0].levels.length;
    expect([...quoteSensitivities(fit, Array(count).fill(1))]).toEqual([0, 10 * count]);
  });
});

it("is not misled by a first expiry's far puts once the spot has passed its last strike", () => {
  const steep = (strike, expiry) => (expiry > 0.1 ? 0.1 : 0.07 + 3 * Math.max(Math.log(100 / strike), 0));
  const quotes = quotesOf([0.01, 0.2], steps(76, 104, 29), steep)
    .concat(quotesOf([0.2], steps(106, 130, 13), steep))
    .map(([expiry, strike, vol]) => ({ expiry, strike, vol }));
  const fit = fitQuotes({ quotes, carry: { ...CARRY, dividends: [] }, smoothness: null });
  for (const spot of [110, 120])
    expect(worstOf(misses(moveFit(fit, quotes, { ...fit.request.carry, spot })))).toBeLessThan(3e-4);
});
