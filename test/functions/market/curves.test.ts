import { describe, expect, it } from "vitest";
import { readCurve, readRate } from "../../../functions/market/curve";
import { readDividends } from "../../../functions/market/dividends";
import { transpose } from "../../../functions/tables/block";
import { sample, sheet, TODAY, withZeros } from "../tables/sheets";

const curveOf = (block, name = "rate") => readCurve(block, name, TODAY);
const ratesOf = (text, name) => curveOf(sheet(text), name).zeroRates;
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("the sample curves", () => {
  it.each([
    ["curve-us-dates", [83, 183, 366, 720].map((days) => days / 365), [0.03, 0.03, 0.03, 0.03]],
    ["curve-under-titles", [183, 365, 730].map((days) => days / 365), [0.03, 0.03, 0.03]],
    ["curve-percent", [0.25, 0.5, 1, 2, 5], [0.025, 0.025, 0.025, 0.026, 0.028]],
  ])("%s is read, with blanks as 0 too", (name, times, zeroRates) => {
    for (const block of [sample(name), withZeros(sample(name))])
      expect(curveOf(block)).toEqual({ times, zeroRates });
  });

  it("curve-discount-factors is 4%, continuously compounded, either way round", () => {
    const block = sample("curve-discount-factors");
    for (const given of [block, transpose(block), block.slice(1)])
      expect(curveOf(given)).toEqual({
        times: [0.25, 0.5, 1, 2],
        zeroRates: near([0.04, 0.04, 0.04, 0.04], 5),
        isContinuous: true,
      });
  });

  it("curve-low-percent asks for its unit, and is read once it has it", () => {
    const [, ...rows] = sample("curve-low-percent");
    expect(() => curveOf(sample("curve-low-percent"))).toThrow(/unit is unclear.*"rate \(%\)"/);
    expect(curveOf([["date", "rate (%)"], ...rows]).zeroRates[1]).toBe(0.0025);
  });
});

describe("a curve's unit", () => {
  it.each([
    ["time,Rate % / 1,0.05 / 2,0.22", [0.0005, 0.0022]],
    ["time,rate (%) / 1,0.03 / 2,0.035", [0.03, 0.035]],
    ["time,rate (%) / 1,0.01 / 5,0.05 / 10,0.06", [0.01, 0.05, 0.06]],
    ["time,RatePct / 1,0.2 / 2,0.22", [0.002, 0.0022]],
    ["time,RateBps / 1,20 / 2,22", [0.002, 0.0022]],
    ["time,Zins in Prozent / 1,0.2 / 2,0.22", [0.002, 0.0022]],
    ["time,rate (%),yield (%) / 1,0.05,1.5 / 2,0.065,1.6", [0.0005, 0.00065]],
    ["Rates in % / time,rate / 1,0.1365 / 5,0.1298", [0.1365, 0.1298]],
    ["time,rate,change % / 1,0.45,0.01 / 2,0.42,0.02", [0.45, 0.42]],
    ["time,rate (%) / 1,0.1365 / 5,0.1298", [0.1365, 0.1298]],
    ["time,rate (%) / 1,0.031 / 5,0.155", [0.00031, 0.00155]],
    ["time,rate (%),DF / 1,0.03,0.9997 / 2,0.035,0.9993", [0.0003, 0.00035]],
    ["1,0.03 / 5,0.035 / 100,0.04", [0.03, 0.035, 0.04]],
    ["time,rate / years,% / 1,0.22 / 2,0.3", [0.0022, 0.003]],
    ["time,rate (bp) / 1,250 / 2,260", [0.025, 0.026]],
    ["time,rate (%) / 1,2.5% / 2,260bp / 3,2.7", [0.025, 0.026, 0.027]],
    ["Zero rates in percent / time,rate / 1,0.22 / 2,0.3", [0.0022, 0.003]],
    ["Zero rates in percent / time,rate / 1,0.03 / 2,0.04", [0.03, 0.04]],
    ["time,rate (decimal) / 1,0.9 / 2,1.2 / 3,0.8", [0.9, 1.2, 0.8]],
    ["time,rate / 1,5.3 / 2,5.1 / 3,4.8", [0.053, 0.051, 0.048]],
    ["time,rate / 1,1.2 / 2,1.1 / 3,1", [0.012, 0.011, 0.01]],
    ["1,1 / 2,1 / 3,1", [0.01, 0.01, 0.01]],
    ["1,2.5 / 2,2.6", [0.025, 0.026]],
    ["1,2 / 2.5,2.6", [0.025, 0.026]],
    ["6M,1Y / 3,4", [0.03, 0.04]],
    ["1,0.45 / 2,0.4 / 3,0.35", [0.45, 0.4, 0.35]],
    ["0.1,-0.11 / 1,0.18 / 2,0.19", [-0.11, 0.18, 0.19]],
    ["1D,1.5 / 1,0.09 / 2,0.08", [1.5, 0.09, 0.08]],
    ["time,rate,DF / 1,0.22,0.9978 / 2,0.3,0.994", [0.0022, 0.003]],
  ])("in %s", (text, rates) => expect(ratesOf(text)).toEqual(rates));

  it("of a yield is in its heading alone", () => {
    expect(ratesOf("time,yield % / 1,2 / 2,3", "yield")).toEqual([0.02, 0.03]);
    expect(ratesOf("time,yield / 1,0.9 / 2,1.2 / 3,0.8", "yield")).toEqual([0.9, 1.2, 0.8]);
    expect(() => ratesOf("time,yield / 1,2 / 2,3", "yield")).toThrow('"yield (%)"');
    expect(ratesOf("expiry,rate,yield / 2D,0.06,1.83", "yield")).toEqual([1.83]);
    expect(() => ratesOf("time,rate,yield / 1,4,0.6 / 2,4,0.7", "yield")).toThrow("beside rates in percent");
  });

  it.each([
    ["1,-0.5 / 2,-0.45 / 5,-0.3", "unit is unclear"],
    ["1,0.02 / 2,0.05 / 30,1.2", "unit is unclear"],
    ["time,rate / 1,250 / 2,260", "basis points"],
    ["1,1.004 / 2,1.009 / 3,1.012", "as discount factors do"],
    ["Tenor,Rate / 1,3 / 7,3 / 30,3 / 90,3", "days, months or years"],
    ["rate, / 1,0.03 / 2,0.035 / 5,0.04", "times after its rates"],
    ["1Y,3 / 2Y,n/a / 3Y,3", 'rate at time "2Y" is "n/a"'],
    ["1,3 / 2,4", "down or across"],
    ["0.03,1 / 0.035,2 / 0.04,5", "times after its rates"],
    ["T,DF / 0,0.98 / 1,0.95", "today's must be 1"],
    ["T,Discount / 1,0.03 / 2,0.04", "a rate of 350"],
    ["time,rate (%) / 1M,0.04 / 1,0.07", "could be 0.07% or a cell that shows 7%"],
    ["time,rate (%) / 1M,0.012 / 1,0.025 / 3,0.061", "could be 0.061%"],
    ["time,rate (%) / 1,-0.04 / 10,0.03", "could be 0.04%"],
    ["Unit: % / time,rate / 1,0.2 / 2,0.22", 'says "Unit: %", so its unit is unclear'],
    ["Percent per annum / time,rate / 1,0.2 / 2,0.22", 'says "Percent per annum"'],
    ["time,rate,unit / 1,0.2,% / 2,0.22,%", 'says "%"'],
    ["time,rate (%) / 1M,-0.045 / 1,-0.035", "could be 0.045%"],
    ["time,rate / 1,0.12 / 2,0.2 / 10,0.8", "unit is unclear"],
    ["Maturity,Price / 0.5,98.5 / 1,97 / 2,94", "as prices for 100 do"],
    ["Maturity,Rate / 1,2.8 / 3,2.9 / 6,3 / 12,3.1", "days, months or years"],
    ["time,rate % / 1,600", "within ±500%"],
  ])("is not guessed in %s", (text, message) => expect(() => ratesOf(text)).toThrow(message));

  it("lets a yield be huge over hours, as a future's basis makes it, and no longer", () => {
    expect(ratesOf("0.0025,19.76 / 0.5,0.1 / 1,0.05", "yield")).toEqual([19.76, 0.1, 0.05]);
    expect(() => ratesOf("0.1,19.76 / 0.5,0.1 / 1,0.05", "yield")).toThrow("A point of yield");
    expect(() => ratesOf("0.0025,5.3 / 0.5,0.053 / 1,0.05")).toThrow("A point of rate");
  });

  it("says how to enter a rate that is refused as too large", () => {
    expect(() => readRate(4.6, "yield")).toThrow('enter the text "460%"');
    expect(readRate("460%", "yield")).toBe(4.6);
  });
});

describe("a curve's columns", () => {
  it.each([
    "Term,Market Rate,Zero Rate,Forward Rate,Discount / 1Y,3.1,3,3.2,0.97",
    "Curve date,Start date,End date,Zero / 2027-03-16,2027-03-18,2028-03-15,3",
    "Tenor,Days,Currency,Level / 1Y,365,USD,0.03",
    "Month,Rate / 12,3",
    "Term,Unit,Rate / 12,MO,3",
    "maturityMonths,rate / 12,3",
    "Maturity_mo,rate / 12,3",
    "Tenor,Bid,Ask,Mid / 1Y,2.9,3.1,3",
    "Tenor (d),Rate / ３６５,３．０",
    ",time,rate, / ,1,0.03,",
    "Tenor,Swap rate,Discount factor / 1Y,3.1,0.9704455335",
    "Tenor,DF / 1Y,97.04455335",
    "Zero curve / time,1 / swap rate,0.03",
    "USD / time,1 / rate,0.03",
  ])("are found in %s", (text) => {
    for (const block of [sheet(text), withZeros(sheet(text))])
      expect(curveOf(block)).toMatchObject({ times: [1], zeroRates: near([0.03], 9) });
  });

  it("never give the rates for yields that are blank, or 0", () => {
    const table = sheet("time,rate,yield / 1,0.03, / 2,0.04,");
    expect(() => curveOf(table, "yield")).toThrow("Fill in both");
    for (const block of [withZeros(table), transpose(withZeros(table))])
      expect(curveOf(block, "yield").zeroRates).toEqual([0, 0]);
  });

  it("may be zeros across, beside a lone label", () => expect(ratesOf(",1,2 / rate,0,0")).toEqual([0, 0]));

  it("may start with the money market's tenors", () => {
    const { times } = curveOf(sheet("ON,3 / T/N,3 / SN,3 / SW,3"));
    expect(times).toEqual([1, 2, 3, 7].map((days) => days / 365));
  });

  it.each([
    ["a swap changes nothing", [46544, "09/15/2027"], [82, 183]],
    ["only they are in order", [46487, 46508, "09/15/2027"], [25, 46, 183]],
  ])("take date cells among text where %s", (_, dates, days) => {
    expect(curveOf([["date", "rate"], ...dates.map((date) => [date, 0.03])]).times).toEqual(
      days.map((count) => count / 365),
    );
  });

  it("refuse dates that a sheet has half converted", () => {
    expect(() =>
      curveOf([
        [46574, 0.03],
        ["09/15/2027", 0.03],
        ["03/16/2028", 0.03],
      ]),
    ).toThrow("swapped day and month");
  });
});

describe("a blank that arrives as 0", () => {
  const read = (text, name) => curveOf(withZeros(sheet(text)), name);

  it.each([
    ["0.5,5% / 1, / 2,5%", "rate is blank or 0 at time 1"],
    ["0.5,-0.006 / 1, / 1.5, / 2,-0.007", "blank or 0 at time 1"],
    ["time,rate / 0.5,5 / 1,5 / 2,", "blank or 0 at time 2"],
    ["0.5, / 1,0.05 / 2,0.05", "blank or 0 at time 0.5"],
    ["0.5,0.05 / ,0.06 / 2,0.05", "blank or 0 after the time 0.5"],
    ["T,DF / 1,0.97 / 2, / 3,0.9", "discount factor blank or 0"],
  ])("is refused in %s", (text, message) => expect(() => read(text)).toThrow(message));

  it.each([
    "0.5,-0.01 / 1,0 / 2,0.01",
    "0.5,0.005 / 1,0 / 2,0.03",
    "0.5,0.05 / 1,0% / 2,0.05",
    "0.25,0 / 1,0.01 / 2,0.02",
    "2,0.04 / 1,0 / 0.5,0 / 0,0.01",
  ])("is not seen in %s", (text) => expect(read(text).zeroRates).toContain(0));

  it("is not seen in a yield before the first dividend", () => {
    expect(read("0.1,0 / 1,0.04 / 2,0.04", "yield").zeroRates).toEqual([0, 0.04, 0.04]);
  });

  it.each(["0.25,1 / ,1 / 0.75,1", ",1 / 2027-08-19,1"])("is refused as an ex-date in %s", (text) => {
    expect(() => readDividends(withZeros(sheet(text)), TODAY)).toThrow("blank or 0");
  });
});

describe("dividends", () => {
  const read = (text) => readDividends(sheet(text), TODAY);

  it("are found under titles and above a total", () => {
    const block = sample("dividends-under-titles");
    for (const given of [block, withZeros(block), [block[0], ...block.slice(3)]]) {
      expect(readDividends(given, TODAY)).toEqual([
        { time: 65 / 365, cash: 1.25, fraction: 0 },
        { time: 156 / 365, cash: 1.3, fraction: 0 },
      ]);
    }
  });

  it("go by the ex-date and the amount among a vendor's columns", () => {
    const text = "Pay date,Dividend type,Dividend ex date,Cash amount / 05/27/2027,Regular,05/06/2027,$0.50";
    expect(read(text)).toEqual([{ time: 51 / 365, cash: 0.5, fraction: 0 }]);
  });

  it("take percents under a heading that says so", () => {
    for (const figure of [0.5, "0.5%", 0.005])
      expect(read(`time,yield (%) / 1,${figure}`)[0].fraction).toBe(0.005);
  });

  it.each([
    "Announced date,Effective date,Amount / 2027-02-01,2027-05-06,0.5",
    "Declaration date,Pay date,Record date,Amount / 2027-02-01,2027-06-01,2027-05-06,0.5",
    "Pay date,XD date,Amount / 2027-06-01,2027-05-06,0.5",
    "Ex-date,Dividend,% change / 2027-05-06,0.5,4%",
    "cash_amount,currency,ex_dividend_date,frequency,close / 0.5,USD,2027-05-06,4,101",
    "date,adjDividend,dividend / 2027-05-06,0.25,0.5",
    "Ex-date,Amount,Type / 2027-05-06,0.5,Regular / 2020-08-31,4,Stock Split",
  ])("are found in %s", (text) => expect(read(text)).toEqual([{ time: 51 / 365, cash: 0.5, fraction: 0 }]));

  it.each([
    ["Declaration date,Amount / 2027-02-01,0.5", "needs the ex-dates"],
    ["Ex-date,Amount,Type / 2027-05-06,4,Stock Split", "pays no cash"],
    ["Ticker,Ex-date,Dividend,Special / XYZ,2027-05-06,0.5,3", 'Leave out "Special"'],
  ])("are refused in %s", (text, message) => expect(() => read(text)).toThrow(message));

  it.each(["time,cash,yield", "time,amount,proportional yield", "time,amount,yield"])(
    "have two parts under %s",
    (header) => {
      expect(read(`${header} / 1,0.5,0.02`)).toEqual([{ time: 1, cash: 0.5, fraction: 0.02 }]);
    },
  );

  it("are not counted twice where a yield stands beside the amount", () => {
    expect(() => read("ex date,amount,yield / 1,0.5,2%")).toThrow("twice");
    expect(() => read("time,amount,yield / 2027-05-06,0.5,2% / 2027-08-06,,2%")).toThrow("twice");
    expect(() => read("time,amount,annual yield / 1,0.5,2%")).toThrow("twice");
  });

  it("may have a yield beside amounts that are paid, or that give way to it", () => {
    const header = "ex date,amount,yield";
    expect(read(`${header} / 2027-02-06,0.5,2% / 2028-03-15,0.5,`)).toEqual([
      { time: 1, cash: 0.5, fraction: 0 },
    ]);
    expect(read(`${header} / 2028-03-15,2, / 2029-03-15,1,1% / 2030-03-15,,2%`)).toEqual([
      { time: 1, cash: 2, fraction: 0 },
      { time: 2, cash: 1, fraction: 0.01 },
      { time: 3, cash: 0, fraction: 0.02 },
    ]);
  });
});

describe("a curve in the US Treasury's layout", () => {
  const HEADER = ["Date", "1.5 Month", "3 Mo", "6 Mo", "1 Yr", "30 Yr"];

  it.each(["12/29/2023", "01/02/2024", 45289])("is read in percent from its row for %s", (date) => {
    expect(curveOf([HEADER, [date, 0.6, "N/A", 0.3, 0.4, 0.9]])).toEqual({
      times: near([0.125, 0.5, 1, 30], 2),
      zeroRates: near([0.006, 0.003, 0.004, 0.009], 12),
    });
  });

  it("asks for one date of several", () => {
    const rows = ["12/29/2023", "12/28/2023"].map((date) => [date, 5.5, 5.4, 5.2, 4.8, 4]);
    expect(() => curveOf([HEADER, ...rows])).toThrow(/2 dates. Select the header and the row of one/);
  });

  it("takes today's row of several, under FRED's headings too", () => {
    const text = "observation_date,DGS3MO,DGS2 / 2027-03-15,0.3,0.5 / 2027-03-16,0.2,0.4";
    expect(curveOf(sheet(text))).toEqual({ times: [0.25, 2], zeroRates: [0.002, 0.004] });
  });

  it("asks for the unit of figures that could be fractions, and takes it from over the date", () => {
    const row = [45289, 0.05, 0.05, 0.05, 0.04, 0.04];
    expect(() => curveOf([HEADER, row])).toThrow(/unit is unclear/);
    expect(curveOf([HEADER.with(0, "rate (decimal)"), row]).zeroRates).toEqual(row.slice(1));
  });
});

it("a curve's median is shown with its sign", () => {
  expect(() => ratesOf("time,rate / 1,-0.5 / 2,-0.4 / 5,-0.3")).toThrow(/the median -0\.4,/);
});
