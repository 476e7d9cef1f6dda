/** Which market the pane prices on, and so what its inputs are. */
import { readExpiry } from "../../functions/cells/time";
import type { Input } from "../inputs/field";
import { type FieldKey, FIELDS, type Inputs } from "../inputs/fields";
import type { Choices, Forms } from "../stored/forms";
import { dayOf, type Market } from "../stored/market";
import { CURVES_NAME, DIVIDENDS_NAME, MARKET_NAME, SPOT_NAME } from "../stored/names";
import { tenor } from "../text";

/** The inputs that a market supplies. */
export const MARKET_KEYS = ["spot", "rate", "vol", "yield", "dividends"] as const satisfies FieldKey[];

export type MarketKey = (typeof MARKET_KEYS)[number];

export function isMarketKey(key: FieldKey): key is MarketKey {
  return (MARKET_KEYS as readonly FieldKey[]).includes(key);
}

export interface Standing {
  readonly saved: Market | null;
  /** Whether the tabs price on it. */
  readonly inUse: boolean;
  readonly choices: Choices;
  /** The parts of it that the user has replaced. */
  readonly overridden: readonly MarketKey[];
  /** The day of the valuation date, if one is set. */
  readonly day?: number;
  /** The same, where it is not the market's. */
  readonly otherDay?: number;
  /** Whether the user has yet to say which of the two dates holds. */
  readonly isInDoubt: boolean;
  /** The underlying in FD_Settings, where it is not the market's. Nothing is priced until it is. */
  readonly otherUnderlying?: string;
}

/** `today` and `underlying` are what FD_Settings holds. */
export function standingOf(
  saved: Market | null,
  today: unknown,
  forms: Forms,
  underlying = "spot",
): Standing {
  const choices = saved && forms.choices?.market === saved.id ? forms.choices : { market: saved?.id ?? "" };
  const inUse = saved !== null && !choices.left;
  const [day, quoted] = [dayOf(today), dayOf(saved?.date)];
  const otherDay = inUse && quoted !== undefined && day !== quoted ? day : undefined;
  return {
    saved,
    inUse,
    choices,
    overridden: inUse ? MARKET_KEYS.filter((key) => choices.overrides?.[key]) : [],
    day,
    otherDay,
    isInDoubt: otherDay !== undefined && otherDay !== choices.keptDate,
    otherUnderlying: inUse && (saved.underlying ?? underlying) !== underlying ? underlying : undefined,
  };
}

const NONE: Input = { text: "" };
const [SPOT, CURVES, QUOTES, DIVIDENDS] = [SPOT_NAME, CURVES_NAME, MARKET_NAME, DIVIDENDS_NAME].map(
  (link) => ({
    text: "",
    link,
  }),
);

/**
 * Under the market's quotes the yield is left out, and is then whatever keeps their forwards, under the user's
 * own rate or dividends too. Any other vol has no forwards, and needs the market's yield, which covers its dividends.
 * A future takes no yield.
 */
function marketInputs({ saved, overridden }: Standing): Record<MarketKey, Input> {
  const hasQuotes = !overridden.includes("vol");
  return {
    spot: SPOT,
    rate: CURVES,
    vol: QUOTES,
    yield: hasQuotes || (saved?.underlying ?? "spot") !== "spot" ? NONE : CURVES,
    dividends: hasQuotes && saved?.hasDividends ? DIVIDENDS : NONE,
  };
}

const [OWN_STARTS, MARKET_STARTS] = [false, true].map(
  (onMarket) =>
    Object.fromEntries(
      Object.entries(FIELDS).map(([key, field]) => [
        key,
        { text: (onMarket && field.onMarket) || (field.start ?? "") },
      ]),
    ) as Inputs,
);

/** Whether an expiry is beyond a quoted one by enough to matter. */
export function isPast(expiry: number, quoted: number): boolean {
  return expiry > 1.1 * quoted;
}

/** No expiry starts beyond the last of the quotes. */
function expiryStarts(last: number): Partial<Inputs> {
  const starts = (["expiry", "expiries"] as const).flatMap((key) => {
    const tenors = MARKET_STARTS[key].text.split(", ");
    const years = (text: string): number => readExpiry(text, key, undefined);
    if (!tenors.some((text) => isPast(years(text), last))) return [];
    return [[key, { text: [...tenors.filter((text) => isPast(last, years(text))), tenor(last)].join(", ") }]];
  });
  return Object.fromEntries(starts);
}

/** A form is calculated again when an input is a new object, so the last market's starts are kept. */
let kept = { last: Infinity, starts: MARKET_STARTS };

function marketStarts(last = Infinity): Inputs {
  if (last !== kept.last) kept = { last, starts: { ...MARKET_STARTS, ...expiryStarts(last) } };
  return kept.starts;
}

export function inputsOf(standing: Standing, { typed }: Forms): Inputs {
  if (!standing.inUse) return { ...OWN_STARTS, ...typed };
  const starts = marketStarts(standing.saved?.lastExpiry);
  return { ...starts, ...typed, ...marketInputs(standing), ...standing.choices.overrides };
}
