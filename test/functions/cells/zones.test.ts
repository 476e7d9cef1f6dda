import { describe, expect, it } from "vitest";
import { readExpiry } from "../../../functions/cells/time";
import { readCurve } from "../../../functions/market/curve";
import { readDividends } from "../../../functions/market/dividends";
import { readOptions } from "../../../functions/settings/read";

const HOURS_A_YEAR = 365 * 24;
const todayOf = (stamp) => readOptions([["today", stamp]]).get("today");
const hoursBetween = (today, expiry) => readExpiry(expiry, "expiry", todayOf(today)) * HOURS_A_YEAR;

describe("two stamps with time zones", () => {
  it.each([
    ["2026-07-28T10:30:00+09:00", "2026-07-31T16:00:00-04:00", 90.5],
    ["2026-07-28T01:30:00.000Z", "2026-07-31 16:00 EDT", 90.5],
    ["28 Jul 2026 07:00 GMT+0530", "Jul 31, 2026 4:00 PM ET", 90.5],
    ["2026-08-01 02:00 JST", "2026-07-31 16:00 -04", 3],
    ["2026-10-30 16:00 ET", "2026-11-02 16:00 ET", 73],
    ["2026-07-31 22:00 CEST", "2026-07-31 20:00 UTC", 0],
    ["2026-07-31 10:00 IST", "2026-07-31 15:30 IST", 5.5],
  ])("%s and %s are %d hours apart", (today, expiry, hours) => {
    expect(hoursBetween(today, expiry)).toBeCloseTo(hours, 6);
  });

  it("are refused where one zone is in doubt, or the expiry has passed", () => {
    expect(() => hoursBetween("2026-07-28 10:00Z", "2026-07-31 15:00 CST")).toThrow(
      /expiry is .*Write its offset/,
    );
    expect(() => hoursBetween("2026-07-28 10:00 XYZ", "2026-07-31 15:00Z")).toThrow(
      /today is .*Write its offset/,
    );
    expect(() => hoursBetween("2026-07-31 10:00-04:00", "2026-07-31 15:00+09:00")).toThrow("before today");
  });

  it("are as far apart in a curve, in dividends and in a list of dates", () => {
    const [stamp, date] = ["2026-07-28T10:30+09:00", "2026-07-31T16:00-04:00"];
    const [today, years] = [todayOf(stamp), expect.closeTo(90.5 / HOURS_A_YEAR, 12)];
    expect(
      readCurve(
        [
          ["time", "rate"],
          [date, 0.03],
        ],
        "rate",
        today,
      ).times,
    ).toEqual([years]);
    expect(readDividends([[date, 1]], today)[0].time).toEqual(years);
    expect(readOptions([[`today=${stamp}`]], [[`exercise=${date}, 1`]]).get("exercise")).toEqual([years, 1]);
  });
});

it.each([
  ["2026-07-28T10:30+09:00", "2026-07-31 16:00"],
  ["2026-07-28 10:30", "2026-07-31T16:00-04:00"],
  ["2026-07-28T10:30+09:00", 46234 + 16 / 24],
  ["28.07.2026 10:30 Uhr", "2026-07-31T16:00-04:00"],
])("takes %s and %s to be on one clock", (today, expiry) =>
  expect(hoursBetween(today, expiry)).toBeCloseTo(77.5, 6),
);
