/** Seeded draws from the range that the reference cases sample. */
import fc from "fast-check";

export const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((i) => low + ((high - low) * i) / 1e6);
export const logBetween = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);

export const options = fc
  .record({
    side: fc.constantFrom("call", "put"),
    spot: logBetween(0.5, 40000),
    expiry: logBetween(1 / 365, 10),
    rate: between(-0.01, 0.12),
    carried: fc.oneof(fc.constant(0), between(0, 0.1)),
    vol: logBetween(0.03, 1.5),
    moneyness: between(-3, 3),
    distance: logBetween(0.02, 3),
  })
  .map((draw) => {
    const deviation = Math.min(draw.vol * Math.sqrt(draw.expiry), 1);
    const strike = draw.spot * Math.exp(draw.moneyness * deviation);
    const [lower, upper] = [-1, 1].map((sign) => draw.spot * Math.exp(sign * draw.distance * deviation));
    return { ...draw, strike, lower, upper, deviation, scale: Math.max(draw.spot, strike) };
  });

/** `words` come before the side in the type. */
export function argumentsOf(
  option,
  words = "",
  { settings = null, barrier = null, dividends = null, terms = null } = {},
) {
  const { side, spot, strike, expiry, rate, vol, carried } = option;
  return [`${words} ${side}`, spot, strike, expiry, rate, vol, carried, settings, barrier, dividends, terms];
}

export function forAll(runs, ...arbitrariesThenCheck) {
  return fc.assert(fc.asyncProperty(...arbitrariesThenCheck), {
    seed: 1973,
    numRuns: runs,
    endOnFailure: true,
  });
}

export function draw(count, seed) {
  return fc.sample(options, { seed, numRuns: count });
}

/** One call's arguments for a list of calls that differ in the arguments that broadcast. */
export function asBook(calls) {
  return calls[0].map((first, i) =>
    i < 7 || (i === 8 && first !== null) ? calls.map((call) => [call[i]]) : first,
  );
}
