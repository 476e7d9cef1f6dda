/** One sound call of every function, with as many of its arguments in use as it can take. */
import { column, row, TODAY } from "./calls";

const settings = [
  ["today", TODAY],
  ["tolerance", 0.0001],
];
const rate = [
  ["time", "rate"],
  [0.5, 0.02],
  ["2Y", 0.03],
];
const dividends = [
  ["ex-date", "cash", "fraction"],
  [TODAY + 100, 0.5, 0.01],
];
const local = [
  ["local", 0.5, "1Y"],
  [80, 0.25, 0.24],
  [120, 0.2, 0.21],
];
const quotes = [
  ["expiry", "strike", "vol"],
  ...[0.5, "1Y"].flatMap((expiry) => [
    [expiry, 90, 0.22],
    [expiry, 100, 0.2],
    [expiry, 110, 0.19],
  ]),
];
const chain = [
  ["Expiry", "Strike", "Call", "Put"],
  [TODAY + 365, 90, 15.25, 2.75],
  [TODAY + 365, 100, 9.25, 6.5],
  [TODAY + 365, 110, 5.25, 12.25],
];

const closed = [
  "down-and-out call",
  100.5,
  column(95, 105),
  TODAY + 200,
  0.03,
  0.2,
  -0.01,
  settings,
  80.5,
  null,
  "rebate=1",
];
const solved = [
  "down-and-out call",
  100.5,
  column(95, 105),
  TODAY + 200,
  rate,
  local,
  -0.01,
  settings,
  80.5,
  dividends,
  "rebate=1",
];
const single = [
  "american put",
  100.5,
  95,
  "9M",
  rate,
  0.2,
  -0.01,
  settings,
  null,
  dividends,
  "scheme=cn; spacesteps=30; timesteps=20",
];
const legs = [
  ["quantity", "type", "strike", "expiry", "barrier"],
  [-1.5, "up-and-out call", 100, "6M", 130],
];
const download = [
  chain,
  100.5,
  0.03,
  [
    ["today", TODAY],
    ["style", "european"],
  ],
  [
    ["time", "cash"],
    [0.1, 0.5],
  ],
];
const market = [100.5, rate, -0.01, settings, dividends];

export const SAMPLES = {
  FDPRICE: solved,
  FDGREEKS: single,
  FDGREEK: [row("delta", "theta/day"), ...solved],
  BSPRICE: closed,
  BSGREEKS: closed,
  IMPVOL: ["put", 100.5, column(95, 105), TODAY + 200, rate, 7.5, -0.01, settings, null, null, "solver=auto"],
  FDGRID: [row(0.25, "6M"), ...single.with(1, column(90, 100.5))],
  EXERCISEBOUNDARY: single,
  FDSTRATEGY: [legs, 100.5, rate, "0.2*(100/S)^0.5", -0.01, settings, dividends],
  VEGAGRID: [legs, 100.5, rate, quotes, -0.01, settings, null, column(95, 105), row(0.5, "1Y")],
  FDSCENARIO: [
    legs,
    100.5,
    rate,
    local,
    -0.01,
    settings,
    dividends,
    column(-0.1, 0.05),
    row(-0.01, 0.02),
    "delta",
  ],
  FDCONVERGE: ["both", row(10, 20), ...closed.with(2, 95).with(10, "scheme=cn")],
  DUPIREGRID: [100.5, column(90, 110), row(0.5, "1Y"), rate, 0.2, -0.01, settings, "put", null],
  OPTIONCHAIN: download,
  IMPCURVE: [
    quotes.map((cells, i) => [...cells, i === 0 ? "forward" : i < 4 ? 101 : 102]),
    100.5,
    rate,
    settings,
    dividends,
  ],
  DELTAQUOTES: [
    [
      ["tenor", "ATM", "25D RR", "25D BF"],
      ["6M", 17.5, -0.5, 0.75],
      ["1Y", 18.25, -0.6, 0.95],
    ],
    100.5,
    rate,
    -0.01,
    "delta=spot; butterfly=broker",
  ],
  DELTASTRIKE: [
    "call",
    100.5,
    column(0.25, 0.5),
    TODAY + 200,
    rate,
    0.2,
    -0.01,
    [...settings, ["delta", "spot"]],
  ],
  QUOTELIST: [quotes, ...market],
  FDOUTCOMES: [
    "autocall",
    100.5,
    100,
    "1Y",
    rate,
    0.25,
    -0.01,
    settings,
    70,
    null,
    "observations=quarterly; trigger=100%; coupon=2%; coupon barrier=80%",
  ],
  CHAINREPORT: download,
  ARBCHECK: [quotes, ...market],
  LOCALVOL: [quotes, ...market.with(4, null)],
  VOLFIT: [quotes, 0.2, ...market.with(4, null)],
};
