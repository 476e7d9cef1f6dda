import { describe, expect, it } from "vitest";
import { readLegs } from "../../../functions/book/legs";
import { readLocalTable } from "../../../functions/market/local-table";
import { transpose } from "../../../functions/tables/block";
import { findDates } from "../../../functions/tables/dates";
import { settleNotation } from "../../../functions/tables/notation";
import { byKinds, findTable } from "../../../functions/tables/table";
import { sheet, TODAY, withZeros } from "./sheets";

const find = (block) => findTable(block, byKinds(/date/, /rate/));

describe("the table reader", () => {
  const dressed = sheet(
    "# Exported today / A curve for the desk / Spot,100 /  / date,rate / 1,2 /  / Long end / 3,4 / # 5,6 / date,rate / 7,8 / Total,14 / As of:,2027-03-16 / Source,desk",
  );

  it.each([[dressed], [withZeros(dressed)]])(
    "keeps only the rows of figures, and says where they are",
    (block) => {
      const { header, rows, rowNumbers, titles } = find(block);
      expect(header).toEqual(["date", "rate"]);
      expect(rows).toEqual(sheet("1,2 / 3,4 / 7,8"));
      expect(rowNumbers).toEqual([6, 9, 12]);
      expect(titles).toHaveLength(3);
    },
  );

  it("finds a table that runs across, under a title and beside a total", () => {
    const table = find(sheet("The desk's curve / date,1,3,Total / rate,2,4,6"));
    expect(table).toMatchObject({ header: ["date", "rate"], rows: sheet("1,2 / 3,4"), isAcross: true });
  });

  it.each([
    ["Maturity,Zero / Date,Rate", ["Maturity Date", "Zero Rate"]],
    ["Date,Rate / (days),%", ["Date (days)", "Rate (%)"]],
    ["Maturity,Zero / Date,Rate / ,in bp", ["Maturity Date", "Zero Rate (in bp)"]],
    [",USD,,EUR, / Date,Rate,DF,Rate,DF", ["Date", "USD Rate", "USD DF", "EUR Rate", "EUR DF"]],
    ["Curve for the desk, / Date,Rate", ["Date", "Rate"]],
    ["Date,Rate,Note / Short end", ["Date", "Rate", "Note"]],
  ])("reads the header %s", (text, header) => {
    expect(find(sheet(`${text} / 1,2`))).toMatchObject({
      header,
      rowNumbers: [text.split(" / ").length + 1],
    });
  });

  it("does not spread a heading that is centred over its columns", () => {
    expect(find(sheet(",,USD,,EUR / Date,Rate,DF,Rate,DF / 1,2")).header[3]).toBe("Rate");
  });

  it("takes neither a ticker nor a note for a total", () => {
    expect(
      find(sheet("name,date,rate,note / TOT,1,2, / TOT,3,4,x / A,5,6,mean reversion")).rows,
    ).toHaveLength(3);
  });

  it("keeps a row that is mistyped, for its reader to refuse", () => {
    expect(find(sheet("date,rate / soon,2 / 1Yx,n/a / #REF!,")).rows).toHaveLength(3);
  });

  it("finds no header among figures", () => expect(find(sheet("A title / 1,2 / 3,4"))).toBeNull());
});

describe("notation", () => {
  it.each([
    [["06/07/2027", "09/15/2027"], "2027-06-07"],
    [["06/07/2027 16:00", "15/09/2027"], "2027-07-06 16:00"],
    [["06.07.2027", "Stand 16.03.2027"], "2027-07-06"],
    [["06/07/2027", "15/09/2027", "Exported 03/16/2027"], "2027-07-06"],
    [["06/07/2027", "15/09/2027", "09/15/2027"], "06/07/2027"],
    [["06/07/2027", "07/07/2027"], "06/07/2027"],
    [["1,250", "0,5"], "1.250"],
    [["1,250", "7.5"], "1250"],
    [["1,250", "7.5", "0,5"], "1,250"],
  ])("settles the first of %j as %s", (cells, first) => expect(settleNotation([cells])[0][0]).toBe(first));

  it("finds dates inside text, and none inside longer figures", () => {
    const found = findDates("Expiry 18 Jun 2027, as of March 16, 2027 (20270316); id 120270316, v1.3.4.2027");
    expect(found.map(({ text }) => text)).toEqual(["18 Jun 2027", "March 16, 2027", "20270316"]);
  });
});

describe("legs", () => {
  const body = "qty,type,strike,expiry / 1,call,100,06/07/2027 / -1,put,90,09/15/2027";

  it("are found under titles and above a total, either way round", () => {
    const down = readLegs(sheet(`A risk reversal /  / ${body} / 0,Total / Source: desk`));
    expect(down).toMatchObject({ quantities: [1, -1], lines: [3, 4] });
    expect(down.columns.expiry[0]).toEqual(["2027-06-07"]);
    expect(readLegs([["A risk reversal", null, null], ...transpose(sheet(body))]).columns).toEqual(
      down.columns,
    );
  });

  it("keep a line of blank strikes, when they run across", () => {
    expect(
      readLegs(sheet("qty,1 / type,up one-touch / strike, / expiry,1 / barrier,120")).quantities,
    ).toEqual([1]);
  });

  it("refuse a leg of words alone, and a blank expiry that came as 0", () => {
    expect(() => readLegs(sheet(`${body} / long,stock`))).toThrow("quantity of leg 3");
    expect(() => readLegs(withZeros(sheet(`${body} / 1,call,110,`)))).toThrow(
      "expiry of leg 3 is blank or 0",
    );
  });
});

describe("a local table", () => {
  const read = (text) => readLocalTable(withZeros(sheet(text)), TODAY);

  it("may have a title, a footer, and a day order that one date settles", () => {
    expect(
      read("Local vols for the desk / local,06/07/2027,09/15/2027 / 100,0.2,0.3 / Source: desk").times,
    ).toEqual([83 / 365, 183 / 365]);
  });

  it("refuses a blank time that came as 0", () => {
    expect(() => read("local,0.5,,2 / 100,0.2,0.3,0.4")).toThrow("blank or 0 after the time 0.5");
  });
});
