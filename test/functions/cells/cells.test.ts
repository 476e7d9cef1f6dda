import { describe, expect, it } from "vitest";
import { dateReadings } from "../../../functions/cells/date";
import { numberReadings, readLevel, readNumber } from "../../../functions/cells/number";
import { readDate, readExpiry } from "../../../functions/cells/time";
import { DIV0, TODAY } from "../../support/calls";

describe("numbers as text", () => {
  it.each([
    ["20%", 0.2],
    ["7.3 %", 0.073],
    [" 1,250.5 ", 1250.5],
    ["0,25", 0.25],
    ["0,250", 0.25],
    ["1234,567", 1234.567],
    ["1.250,5", 1250.5],
    ["1\u202f250,5", 1250.5],
    ["1'250.5", 1250.5],
    ["1,250,000", 1_250_000],
    ["1.250.000", 1_250_000],
    ["2,70,450", 270_450],
    ["100.125", 100.125],
    ["\u22120.5%", -0.005],
    ["\u00a0+.5\u200b", 0.5],
    ["1E-6", 1e-6],
    ["25bp", 0.0025],
    ["$105.50", 105.5],
  ])("reads %j as exactly %d", (text, value) => {
    expect(numberReadings(text)).toEqual([value]);
  });

  it.each(["", ".", "-", "1,2,3", "1.2.3", "12 34", "0x10", "Infinity", "NaN", "1e999", "5%%", "1-2"])(
    "finds no number in %j",
    (text) => expect(numberReadings(text)).toEqual([]),
  );

  it("refuses a comma that could group or be decimal, and gives both readings", () => {
    expect(() => readNumber("1,250", "spot")).toThrow('spot is "1,250", which could be 1250 or 1.25.');
  });

  it.each([
    [true, "spot is TRUE"],
    [NaN, "spot is NaN"],
    [Infinity, "spot is Infinity"],
    [DIV0, "spot is the error #DIV/0!"],
    [new Date(0), "spot is a value that no cell can hold"],
    [-1, "spot is -1, but must be positive"],
    ["110%", "must be a price"],
    [1e200, "between 1e-30 and 1e30"],
  ])("refuses %o as a level", (cell, message) => {
    expect(() => readLevel(cell, "spot")).toThrow(message);
  });
});

describe("dates as text", () => {
  const june18 = TODAY + 154;

  it.each([
    "2027-06-18",
    "2027/6/18",
    "20270618",
    "6/18/2027",
    "18/06/27",
    "18.06.2027",
    "18-Jun-27",
    "18JUN27",
    "June 18, 2027",
    "Fri Jun 18 2027",
    "Friday, 18th of June 2027",
    "2027-Jun-18",
    "18. Juni 2027",
    "18 de junio de 2027",
    "2027-06-18T00:00:00.000Z",
  ])("reads %j as 18 June 2027", (text) => expect(dateReadings(text)).toEqual([june18]));

  it("counts as Excel does, where 1 January 2000 is 36526", () => {
    expect(dateReadings("2000-01-01")).toEqual([36526]);
    expect(dateReadings("2027-01-15")).toEqual([TODAY]);
  });

  it("keeps a time of day as a fraction", () => {
    expect(dateReadings("2027-06-18 18:00")).toEqual([june18 + 0.75]);
    expect(dateReadings("June 18, 2027 at 6:00 PM EDT")).toEqual([june18 + 0.75]);
  });

  it.each(["2027-02-29", "31/31/2027", "Jun 27", "27-06-18", "18 Jui 2027", "2027-06-18 25:00", "2027618"])(
    "finds no date in %j",
    (text) => expect(dateReadings(text)).toEqual([]),
  );

  it("never guesses day against month", () => {
    expect(() => readDate("3/4/2027", "today")).toThrow("could be 2027-03-04 or 2027-04-03");
    expect(readDate("4/4/2027", "today")).toBe(readDate("2027-04-04", "today"));
  });
});

describe("times", () => {
  it.each([
    ["1D", 1 / 365],
    ["2w", 14 / 365],
    [" 3 M ", 0.25],
    ["6 months", 0.5],
    ["1Y6M", 1.5],
    ["1,5y", 1.5],
    ["0,5", 0.5],
    [0, 0],
    [100, 100],
    [TODAY + 73, 0.2],
    [`${TODAY + 73}`, 0.2],
    ["2027-03-29", 0.2],
    [20270329, 0.2],
    [TODAY, 0],
  ])("reads %j as %d years", (cell, years) => expect(readExpiry(cell, "expiry", TODAY)).toBe(years));

  it("asks for today when it is given a date", () => {
    expect(() => readExpiry(46375, "expiry", undefined)).toThrow(
      'expiry 46375 looks like a date. Add "today=" to the settings, or give years.',
    );
  });

  it.each([
    [TODAY - 1, "expiry is 2027-01-14, which is before today, 2027-01-15"],
    [-0.5, "can't be negative"],
    [365, 'For days, write "365D"'],
    ["101Y", "more than 100 years"],
    ["6X", "not a time"],
    ["3M,9M", "not a time"],
    ["3M 9M", "not a time"],
    ["", "expiry is blank"],
  ])("refuses %j as an expiry", (cell, message) => {
    expect(() => readExpiry(cell, "expiry", TODAY)).toThrow(message);
  });
});
