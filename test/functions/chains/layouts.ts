/** Small look-alikes of the files that exchanges and vendors offer, all written from one model. */
import { modelRows } from "../../support/chain-model";

/** Thursday, 14 January 2027. The expiries are the third Fridays of February, June and December. */
export const TODAY = 46401;
export const MODEL = {
  spot: 200,
  rate: 0.04,
  yield: 0.015,
  days: [36, 155, 337],
  strikesAt: () => [170, 180, 187.5, 195, 200, 205, 212.5, 220, 230],
  style: "european",
  halfSpread: 1e-4,
};
export const ROWS = modelRows(MODEL);

const dateOf = (days) => new Date(Date.UTC(2027, 0, 14 + days));
export const iso = (days) => dateOf(days).toISOString().slice(0, 10);
export const written = (days, locale, options) =>
  new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" }).format(dateOf(days));
const monthOf = (days, month = "short") => written(days, "en-US", { month });
export const usDate = (days) => iso(days).replace(/(\d+)-(\d+)-(\d+)/, "$2/$3/$1");
export const dayFirst = (days) => iso(days).replace(/(\d+)-(\d+)-(\d+)/, "$3.$2.$1");
export const letter = (side) => side[0].toUpperCase();

export const occ = (root, { days, strike }, side) =>
  `${root}${iso(days).replaceAll("-", "").slice(2)}${letter(side)}${String(strike * 1000).padStart(8, "0")}`;

/** A row for each call and each put. */
export const long = (rows, write) =>
  rows.flatMap((row) => ["call", "put"].map((side) => write(row, side, row[side])));

export const plain = (rows = ROWS) => [
  ["date", "expiry", "strike", "type", "bid", "ask"],
  ...long(rows, (row, side, { bid, ask }) => [iso(0), iso(row.days), row.strike, side, bid, ask]),
];

export const cboe = (rows = ROWS, root = "XSP") => {
  const block = ["Last Sale", "Net", "Bid", "Ask", "Vol", "IV", "Open Int"];
  const half = (row, side) => [occ(root, row, side), 1.5, -0.25, row[side].bid, row[side].ask, 12, 0.3, 450];
  return [
    [`${root} (Sample 500 Inc.)`, 200, -1.25],
    ["Jan 14 2027 @ 10:55 ET", "Bid", 199.9, "Ask", 200.1, "Size", "2x1", "Vol", 4688],
    ["Expiration Date", "Calls", ...block, "Strike", "Puts", ...block],
    ...rows.map((row) => [usDate(row.days), ...half(row, "call"), row.strike, ...half(row, "put")]),
  ];
};

const label = ({ days, strike }, side) => {
  const code = String.fromCharCode((side === "call" ? 65 : 77) + dateOf(days).getUTCMonth());
  return `27 ${monthOf(days)} ${strike.toFixed(2)} (SPX27${iso(days).slice(8)}${code}${strike}-E)`;
};

const mirrored = (rows, dated) =>
  rows.map((row) => [
    ...dated(row),
    ...["-", "2,70,450", 21.5, "-", row.call.bid, row.call.ask, row.strike],
    ...[row.put.bid, row.put.ask, "-", 21.5, "1,20,075", "-"],
  ]);
const MIRRORED_HEADER = [
  "OI",
  "VOLUME",
  "IV",
  "LTP",
  "BID",
  "ASK",
  "STRIKE",
  "BID",
  "ASK",
  "LTP",
  "IV",
  "VOLUME",
  "OI",
];
const FIRST_EXPIRY = ROWS.filter(({ days }) => days === 36);

const sided = (row, side) => [row[side].bid, row[side].ask];
const shortUs = (days) => usDate(days).replace("/20", "/");

/** Each is a chain, the terms that it needs, and the spot that it states. */
export const LAYOUTS = {
  "exchange letters beside the prices, under a line for each expiry": {
    chain: [
      ["Option quotes on 2027-01-14"],
      ...MODEL.days.flatMap((days) => [
        [`${iso(days)} (${days}) 100`],
        ["BID", "ASK", "AX", "Exp", "Strike", "BID", "ASK", "AX"],
        ...ROWS.filter((row) => row.days === days).map((row) => [
          ...sided(row, "call"),
          "C",
          iso(days),
          row.strike,
          ...sided(row, "put"),
          "C",
        ]),
      ]),
    ],
  },
  "calls beside puts, each with a column of types": {
    terms: "today=2027-01-14",
    chain: [
      ["Expiry", "Type", "Bid", "Ask", "Strike", "Type", "Bid", "Ask"],
      ...ROWS.map((row) => [
        iso(row.days),
        "C",
        ...sided(row, "call"),
        row.strike,
        "P",
        ...sided(row, "put"),
      ]),
    ],
  },
  "the underlying's bid and ask, and a contract month": {
    terms: "today=2027-01-14",
    spot: 200,
    chain: [
      ["lastTradeDateOrContractMonth", "strike", "right", "bid", "ask", "underlying_bid", "underlying_ask"],
      ...long(ROWS, (row, side) => [iso(row.days), row.strike, side, ...sided(row, side), 199.5, 200.5]),
    ],
  },
  "tickers with a date in them": {
    terms: "today=2027-01-14",
    chain: [
      ["Ticker", "Bid", "Ask"],
      ...long(ROWS, (row, side) => [
        `SX5E ${shortUs(row.days)} ${letter(side)}${row.strike} Index`,
        ...sided(row, side),
      ]),
    ],
  },
  "symbols with the month first": {
    terms: "today=2027-01-14",
    chain: [
      ["Symbol", "Bid", "Ask"],
      ...long(ROWS, (row, side) => [
        `XSP_${shortUs(row.days).replaceAll("/", "")}${letter(side)}${row.strike}`,
        ...sided(row, side),
      ]),
    ],
  },
  "a row for each option": { chain: plain() },
  "calls beside puts, with symbols": { chain: cboe(), spot: 200 },
  "strike and expiry inside a label": {
    spot: 200,
    chain: [
      ["SPX (SAMPLE 500 INDEX)", 200, "+7.24", ""],
      ["Jan 14 2027 @ 14:03 ET", ""],
      ["Calls", "Last Sale", "Bid", "Ask", "Vol", "Puts", "Last Sale", "Bid", "Ask", "Vol", ""],
      ...ROWS.map((row) => [
        ...["call", "put"].flatMap((side) => [label(row, side), 0, row[side].bid, row[side].ask, 7]),
        "",
      ]),
    ],
  },
  "spot and date inside title text": {
    spot: 200,
    chain: [
      [""],
      ["Sample 500 Trust", "Last: 200.00", "Change:  -3.05"],
      [
        "Date: January 14, 2027 at 9:05 PM EST",
        "Bid: 199.81",
        "Ask: 199.83",
        "Size: 1*4",
        "Volume: 89,468,957",
      ],
      ...cboe().slice(2),
    ],
  },
  "the date in the last trades alone": {
    chain: [
      [
        "contractSymbol",
        "lastTradeDate",
        "strike",
        "lastPrice",
        "bid",
        "ask",
        "impliedVolatility",
        "inTheMoney",
      ],
      ...long(ROWS, (row, side, { bid, ask }) => [
        occ("SPXW", row, side),
        `${iso(row.strike === 200 ? 0 : -9)} 16:45:44+00:00`,
        ...[row.strike, 3.5, bid, ask, 0.00001, row.strike < 200],
      ]),
    ],
  },
  "sides mirrored around the strike, with no expiry": {
    terms: "today=2027-01-14; expiry=2027-02-19",
    expiries: 1,
    chain: [["CALLS", "", "PUTS"], MIRRORED_HEADER, ...mirrored(FIRST_EXPIRY, () => [])],
  },
  "the spot, the date and the expiry in titles": {
    spot: 200,
    expiries: 1,
    chain: [
      ["Underlying Index: SAMPLE 50 200.00 As on 14-Jan-2027 15:30:00 IST"],
      ["Expiry Date", "19-Feb-2027"],
      MIRRORED_HEADER,
      ...mirrored(FIRST_EXPIRY, () => []),
    ],
  },
  "one price a side, and months for expiries": {
    terms: "today=2027-01-14",
    chain: [
      ["Expiry", "Strike", "Call", "Put"],
      ...ROWS.map((row) => [`${monthOf(row.days, "long")}-2027`, row.strike, row.call.price, row.put.price]),
    ],
  },
  "months that the sheet has turned into their first days": {
    terms: "today=2027-01-14",
    chain: [
      ["Expiry", "Strike", "Call", "Put"],
      ...ROWS.map((row) => [
        TODAY + row.days + 1 - dateOf(row.days).getUTCDate(),
        row.strike,
        row.call.price,
        row.put.price,
      ]),
    ],
  },
  "symbols alone": {
    terms: "today=2027-01-14",
    chain: [
      ["symbol", "bid", "ask"],
      ...long(ROWS, (row, side, { bid, ask }) => [occ("NDX", row, side), bid, ask]),
    ],
  },
  "strikes times 1,000, and dates as digits": {
    chain: [
      [
        "secid",
        "date",
        "exdate",
        "cp_flag",
        "strike_price",
        "best_bid",
        "best_offer",
        "volume",
        "impl_volatility",
      ],
      ...long(ROWS, (row, side, { bid, ask }) => [
        ...[108105, 20270114, Number(iso(row.days).replaceAll("-", "")), letter(side)],
        ...[row.strike * 1000, bid, ask, 0, -99.99],
      ]),
    ],
  },
  "German headings, with the day first": {
    spot: 200,
    chain: [
      ["Stand: 14. Januar 2027", "Kurs: 200,00"],
      ["Fälligkeit", "Basispreis", "Call Geld", "Call Brief", "Put Geld", "Put Brief"],
      ...ROWS.map((row) => [
        dayFirst(row.days),
        row.strike,
        row.call.bid,
        row.call.ask,
        row.put.bid,
        row.put.ask,
      ]),
    ],
  },
  "prefixed headings, and days to expiry": {
    spot: 200,
    chain: [
      [
        "[UNDERLYING_LAST]",
        " [DTE]",
        " [C_BID]",
        " [C_ASK]",
        " [C_SIZE]",
        " [STRIKE]",
        " [P_BID]",
        " [P_ASK]",
      ],
      ...ROWS.map((row) => [
        200,
        row.days,
        row.call.bid,
        row.call.ask,
        "1 x 5",
        row.strike,
        row.put.bid,
        row.put.ask,
      ]),
    ],
  },
  "a table of calls above a table of puts, for each expiry": {
    chain: [
      ["Quotes as of 14 janvier 2027"],
      ...MODEL.days.flatMap((days) =>
        ["Calls", "Puts"].flatMap((name) => [
          [name, `Expires ${written(days, "en-US", { dateStyle: "long" })}`],
          ["Strike", "Last Price", "Bid", "Ask", "% Change"],
          ...ROWS.filter((row) => row.days === days).map((row) => {
            const { bid, ask } = name === "Calls" ? row.call : row.put;
            return [row.strike, "unch", `$${bid}`, `$${ask}`, "+1.5%"];
          }),
        ]),
      ),
    ],
  },
  "an expiry that heads its rows, and a footer with the date": {
    chain: [
      ["Expiry Group", "Exp. Date", ...MIRRORED_HEADER],
      ...MODEL.days.flatMap((days) => [
        [written(days, "en-US", { dateStyle: "long" })],
        ...mirrored(
          ROWS.filter((row) => row.days === days),
          () => ["", `${monthOf(days)} ${iso(days).slice(8)}`],
        ),
      ]),
      ["Downloaded as of 01-14-2027 03:15pm CST"],
    ],
  },
  "headings that only contain the usual words": {
    terms: "today=2027-01-14",
    chain: [
      [
        "Contract Expiry (UTC)",
        "Contract strike",
        "Right",
        "NBBO bid",
        "NBBO bid size",
        "NBBO offer",
        "Distance to strike",
      ],
      ...long(ROWS, (row, side, { bid, ask }) => [
        iso(row.days),
        row.strike,
        letter(side),
        bid,
        10,
        ask,
        row.strike - 200,
      ]),
    ],
  },
  "two tables merged by a data frame, puts first": {
    chain: [
      ["quote_date", "expiration", "strike", "bid", "ask", "strike.1", "bid.1", "ask.1"],
      ...ROWS.map((row) => [
        iso(0),
        iso(row.days),
        ...[row.put, row.call].flatMap(({ bid, ask }) => [row.strike, bid, ask]),
      ]),
    ],
  },
  "closing and last prices, with the expiry in the first row of each run": {
    terms: "today=2027-01-14",
    chain: [
      ["Expiry", "Option Type", "Strike Price", "LTP", "Close"],
      ...long(ROWS, (row, side, { price }) => [
        row.strike === 170 && side === "call" ? iso(row.days) : "",
        ...[`${letter(side)}E`, row.strike, price + row.strike / 100, price],
      ]),
    ],
  },
  "contracts in words": {
    terms: "today=2027-01-14",
    chain: [
      ["Description", "Bid", "Ask"],
      ...long(ROWS, (row, side, { bid, ask }) => [
        `SPX ${written(row.days, "en-US", { dateStyle: "medium" })} $${row.strike} ${side}`,
        bid,
        ask,
      ]),
    ],
  },
  "a flag for calls, and contract months as digits": {
    terms: "today=2027-01-14",
    chain: [
      ["Contract month", "is_call", "Exercise", "Buy Price", "Sell Price"],
      ...long(ROWS, (row, side, { bid, ask }) => [
        Number(iso(row.days).slice(0, 7).replace("-", "")),
        side === "call",
        row.strike,
        bid,
        ask,
      ]),
    ],
  },
  "Unix times, and a type column under an unknown heading": {
    chain: [
      ["timestamp", "expiration", "kind", "k", "mark"],
      ...long(ROWS, (row, side, { price }) => [
        dateOf(0).getTime(),
        dateOf(row.days).getTime() / 1000,
        side,
        row.strike,
        price,
      ]),
    ],
  },
};
