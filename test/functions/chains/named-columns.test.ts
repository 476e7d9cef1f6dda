import { describe, expect, it } from "vitest";
import { OPTIONCHAIN } from "../../../functions/node";
import { cboe, iso, long, plain, ROWS } from "./layouts";
import { download, refusalOf, reworded, withColumns } from "./support";

const TODAY = "today=2027-01-14";
const wide = [
  ["Срок", "Объём", "Спрос", "Предложение", "Страйк", "Спрос", "Предложение"],
  ...ROWS.map(({ days, strike, call, put }, i) => [
    iso(days),
    100 + i,
    call.bid,
    call.ask,
    strike,
    put.bid,
    put.ask,
  ]),
];
const tall = [
  ["日付", "満期", "種類", "権利行使価格", "買気配", "売気配"],
  ...long(ROWS, (row, side, { bid, ask }) => [
    iso(0),
    iso(row.days),
    side === "call" ? "コール" : "プット",
    row.strike,
    bid,
    ask,
  ]),
];

describe("terms that name columns", () => {
  it.each([
    [
      "headings that stand twice",
      wide,
      `${TODAY}; strike column=страйк; bid column=Спрос; ask column=Предложение`,
    ],
    [
      "a heading for each side",
      wide,
      `${TODAY}; strike column=5; call bid column=Спрос; put bid column=Спрос; ask column=Предложение`,
    ],
    [
      "numbers",
      wide,
      `${TODAY}; strike column=5; call bid column=3; call ask column=4; put bid column=6; put ask column=7`,
    ],
    [
      "letters, with no header",
      wide.slice(1),
      `${TODAY}; strike column=E; call bid column=c; call ask column=D; put bid column=F; put ask column=G`,
    ],
    [
      "types in unknown words",
      tall,
      "date column=日付; expiry column=満期; type column=種類; strike column=4; bid column=5; ask column=6",
    ],
    [
      "a range of terms",
      tall,
      [
        ["date column", 1],
        ["expiry column", "B"],
        ["type column", 3],
        ["strike column", 4],
        ["bid column", 5],
        ["ask column", 6],
      ],
    ],
  ])("read a chain by %s", async (_, chain, terms) => {
    expect(await OPTIONCHAIN(chain, null, null, terms)).toEqual(await OPTIONCHAIN(plain()));
  });

  it.each([
    ["calls beside puts", wide, TODAY],
    ["one option a row", tall, TODAY],
    ["no header", tall.slice(1), TODAY],
    ["an unknown heading for the strike", reworded(plain(), "strike", "lösenpris"), TODAY],
    ["unknown headings for the prices", reworded(reworded(plain(), "bid", "köp"), "ask", "sälj"), TODAY],
  ])("are suggested for %s, and work as they stand", async (_, chain, terms) => {
    const [, suggested] = /they are "(.*?)"/.exec(await refusalOf(chain, null, null, terms));
    expect(await OPTIONCHAIN(chain, null, null, `${terms}; ${suggested}`)).toEqual(
      await OPTIONCHAIN(plain()),
    );
  });

  it("are suggested under a header of two rows, and give what its headings give", async () => {
    const chain = download("wind-chinese");
    const [, suggested] = /they are "(.*?)"/.exec(await refusalOf(chain));
    expect(await OPTIONCHAIN(chain, null, null, suggested)).toEqual(
      await OPTIONCHAIN(
        chain,
        null,
        null,
        "strike column=行权价; call column=认购 最新价; put column=认沽 最新价",
      ),
    );
  });

  it("overrule the headings and the symbols", async () => {
    const [, [, , vol, bidVol]] = await OPTIONCHAIN(cboe(), 200, 0.04, "vol column=IV");
    expect([vol, bidVol]).toEqual([0.3, ""]);
    const later = cboe().map((row, i) => (i > 2 ? row.with(0, iso(ROWS[i - 3].days + 7)) : row));
    expect((await OPTIONCHAIN(later, null, null, "expiry column=1"))[1][0]).toBe(43 / 365);
  });

  it.each([
    [/strike column is "Strke".*Did you mean "strike"/, plain(), "strike column=Strke"],
    [/bid column is "9".*its 6 columns/, plain(), "bid column=9"],
    [/bid column and ask column both name column 5/, plain(), "bid column=5; ask column=E"],
    [
      /"date" does not part its rows into calls/,
      withColumns(plain(), [0, 1, 2, 4, 5]),
      `${TODAY}; type column=1`,
    ],
  ])("say %s", async (message, chain, terms) => {
    expect(await refusalOf(chain, null, null, terms)).toMatch(message);
  });
});
