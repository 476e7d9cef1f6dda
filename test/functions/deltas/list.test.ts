import { describe, expect, it } from "vitest";
import { DELTAQUOTES, LOCALVOL } from "../../../functions/node";
import { transpose } from "../../../functions/tables/block";
import { refusalOf } from "../../support/calls";
import { sheet } from "../tables/sheets";

const quotesOf = (table) => DELTAQUOTES(table, 1.2, 0.03, 0.01, "delta=forward; butterfly=smile");

/** A put at 9%, the money at 8% and a call at 7.5%, each of 25 delta, and then a year with the money alone. */
function expected(): number[][] {
  const z = 0.6744897501960817;
  const point = (expiry, vol, deviations) => [
    expiry,
    1.2 * Math.exp((0.02 + vol ** 2 / 2) * expiry + deviations * vol * Math.sqrt(expiry)),
    vol,
  ];
  const points = [point(0.25, 0.09, -z), point(0.25, 0.08, 0), point(0.25, 0.075, z), point(1, 0.1, 0)];
  return points.map((row) => row.map((cell) => expect.closeTo(cell, 10)));
}

describe("a list by delta", () => {
  it.each([
    "tenor,delta,vol / 3M,25P,9 / 3M,ATM,8 / 3M,25C,7.5 / 1Y,ATM,10",
    "EURUSD / Implied Vol (%),Expiry,Delta / 10,1,50 / 7.5,0.25,25 / 9,0.25,75 / 8,0.25,50",
    "months,put delta,iv / 3,0.25,0.09 / 3,0.5,0.08 / 3,0.75,0.075 / 12,0.5,0.1",
    "tenor,delta,vol / 3M,-25,9 / 3M,ATM,8 / 3M,25,7.5 / 1Y,ATM,10 / 1Y,25,- / 3M,ATM,8",
    "pair,tenor,type,delta,mid / EURUSD,3M,ATM,,8 / EURUSD,3M,RR,25,-1.5 / EURUSD,3M,BF,25,0.25 / EURUSD,1Y,ATM,0,10",
    "tenor,instrument,value / 3M,ATM,8 / 3M,25D RR,-1.5 / 3M,25D BF,0.25 / 1Y,ATM,10",
    "months,delta,impl_volatility,impl_strike,cp_flag / 3,-25,0.09,1.17,P / 3,50,0.08,1.21,C / 3,25,0.075,1.24,C / 12,50,0.1,1.23,C",
    "tenor,delta,bid,ask / 3M,25P,8.9,9.1 / 3M,ATM,7.9,8.1 / 3M,25C,7.4,7.6 / 1Y,ATM,9.9,10.1",
  ])("is read either way round from %s", async (text) => {
    for (const table of [sheet(text), transpose(sheet(text.replace(/^EURUSD \/ /, "")))])
      expect((await quotesOf(table)).slice(1).map((row) => row.slice(0, 3))).toEqual(expected());
  });

  it.each([
    ["tenor,delta,vol / 3M,25,9 / 3M,50,8 / 3M,25,7.5", /both 9 and 7.5 for "25D Call" at "3M"/],
    ["tenor,delta,vol / 3M,25P,9 / 3M,wing,8", /delta in row 3 is "wing", which names no quote/],
    ["tenor,delta,vol / 3M,25P,9 / 3M,,8", /delta in row 3 is blank/],
    ["tenor,side,delta,vol / 3M,call,-25,9", /"call -25", which names no quote/],
    ["tenor,delta,vol / 3M,25P,9 / ,ATM,8", /tenor of table is blank/],
  ])("is refused in %s", async (text, message) => {
    expect(await refusalOf(quotesOf(sheet(text)))).toMatch(message);
  });

  it("is pointed to DELTAQUOTES by LOCALVOL", async () => {
    const list = sheet("tenor,delta,vol / 3M,25,9 / 3M,50,8 / 3M,75,7.5");
    expect(await refusalOf(LOCALVOL(list, 50, 0.03))).toContain("DELTAQUOTES");
  });
});
