import { describe, expect, it } from "vitest";
import { CHAINREPORT, OPTIONCHAIN } from "../../../functions/node";
import { cboe, iso, LAYOUTS, plain, ROWS } from "./layouts";
import { download, refusalOf, reportOf } from "./support";

describe("CHAINREPORT", () => {
  it("gives the date, the spot, the style and the columns, each with its source", async () => {
    expect((await CHAINREPORT(cboe()))[0]).toEqual(["item", "value", "source"]);
    const report = await reportOf(cboe());
    expect(report("today")).toEqual([["2027-01-14", expect.stringMatching(/title "Jan 14 2027/)]]);
    expect(report("spot")).toEqual([[200, expect.stringMatching(/title "XSP/)]]);
    expect(report("style")).toEqual([["european", "The symbols"]]);
    expect(report("put ask column")).toEqual([["Ask", "Column 15, by heading"]]);
    expect(report("expiry").map(([date]) => date)).toEqual([36, 155, 337].map(iso));
    expect(report("refusal")).toEqual([]);
  });

  it("accounts for every option, and names each expiry that is dropped", async () => {
    const chain = [
      ...plain(),
      [iso(0), iso(0), 200, "call", 3, 3.1],
      [iso(0), iso(36), 215, "call", 1.2, 1.1],
      [iso(0), iso(36), 205, "call", 1, 9],
      [iso(0), iso(36), 400, "call", 199, 199.5],
      [iso(0), iso(64), 200, "call", 0, 0],
      [iso(0), iso(700), 260, "call", 8, 8.5],
    ];
    const report = await reportOf(chain);
    const [[kept]] = report("quotes kept");
    expect(kept).toBe((await OPTIONCHAIN(chain)).length - 1);
    expect(
      report("quotes dropped")
        .map(([count]) => count)
        .sort(),
    ).toEqual([1, 1, 1, 1, 1, 1, ROWS.length]);
    expect(kept + ROWS.length + 6).toBe(chain.length - 1);
    expect(report("expiries kept")[0][0]).toBe(3);
    expect(report("expiry dropped")).toEqual([
      [iso(0), expect.stringMatching(/expires today/)],
      [iso(64), expect.stringMatching(/No live quote/)],
      [iso(700), expect.stringMatching(/No forward/)],
    ]);
  });

  it("doubts a stale spot, and a date that the file contradicts", async () => {
    const topics = async (...args) => (await reportOf(...args))("doubt").map(([topic]) => topic);
    expect(await topics(plain(), 200)).toEqual([]);
    expect(await topics(plain(), 203)).toEqual(["stale spot"]);
    expect(await topics(plain(), 200, null, "today=2027-01-15")).toEqual(["today"]);
  });

  it("goes as far as the reading got when OPTIONCHAIN refuses", async () => {
    const chain = download("nse-header-shifted");
    const report = await reportOf(chain, 19_900, null, "today=2027-03-16");
    expect(report("refusal")[0][0]).toBe(await refusalOf(chain, 19_900, null, "today=2027-03-16"));
    expect(
      ["today", "spot", "style", "strike column", "call bid column", "doubt"].map(
        (item) => report(item)[0][0],
      ),
    ).toEqual([...["2027-03-16", 19_900, "unknown", "STRIKE", "BID", "shifted header"]]);
    expect((await reportOf([["nothing", "here"]]))("today")[0][0]).toBe("unknown");
  });

  it.each(Object.entries(LAYOUTS))(
    "names columns whose terms give the same quotes, for %s",
    async (_, { chain, terms = "" }) => {
      const named = (await CHAINREPORT(chain, null, null, terms)).flatMap(([item, , source]) => {
        const position = /^Column (\d+),/.exec(source)?.[1];
        return position && /(bid|ask|price|strike) column$/.test(item) ? [`${item}=${position}`] : [];
      });
      expect(named.length).toBeGreaterThan(0);
      expect(await OPTIONCHAIN(chain, null, null, [terms, ...named].join(";"))).toEqual(
        await OPTIONCHAIN(chain, null, null, terms),
      );
    },
  );
});
