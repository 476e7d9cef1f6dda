/** The reference cases, as the arguments that a trader would type. */
import { readFileSync } from "node:fs";

export function referenceCases(name) {
  return JSON.parse(readFileSync(`test/fixtures/reference/${name}.json`, "utf8"));
}

function typeOf({ type, payoff, exercise, barrierType }) {
  const barrier = barrierType?.replace("-", barrierType.startsWith("double") ? "-knock-" : "-and-");
  return [exercise, barrier, payoff === "vanilla" ? null : payoff, type].filter(Boolean).join(" ");
}

function termsOf({ rebate, upperBarrier, exerciseTimes }) {
  const terms = [];
  if (rebate) terms.push(`rebate=${rebate}`);
  if (upperBarrier) terms.push(`upper=${upperBarrier}`);
  if (exerciseTimes) terms.push(`exercise=${exerciseTimes.join(", ")}`);
  return terms.join("; ") || null;
}

export function optionOf(row, settings = null) {
  const dividends =
    row.dividends ?? row.proportionalDividends?.map(([time, fraction]) => [time, 0, fraction]) ?? null;
  const barrier = row.barrier ?? row.lowerBarrier ?? null;
  return [
    typeOf(row),
    row.spot,
    row.strike,
    row.expiry,
    row.rate,
    row.vol,
    row.yield,
    settings,
    barrier,
    dividends,
    termsOf(row),
  ];
}

/** What the tolerance is a fraction of. */
export function scaleOf({ payoff, spot, strike }) {
  return payoff === "cash-or-nothing" ? 1 : Math.max(spot, strike);
}
