/** What a user should know of a price that the functions give without complaint. */
import { readExpiry } from "../../functions/cells/time";
import { volLayout } from "../../functions/market/vol";
import { labelOf } from "../inputs/fields";
import type { Form } from "../inputs/form";
import { type Coverage, coverageOf, dividendsTwice, offTheQuotes, pastTheQuotes } from "../market/cautions";
import type { Caution } from "../parts/cautions";
import { level } from "../text";
import { familyOf, kindOf, levelOf, optionsOf } from "./contract";
import { tableLevels } from "./vol-kind";

/** A level further from the spot than this factor belongs to another market, or has lost its percent sign. */
const FAR = 5;

const LEVELS = ["strike", "barrier", "upper"] as const;

function farLevels(form: Form, spot: number): Caution[] {
  return LEVELS.flatMap((key) => {
    const [value] = form.share(key) ? [] : levelOf(form, key);
    if (value === undefined || (value > spot / FAR && value < spot * FAR)) return [];
    const field = form.keyFor(key);
    const percent = [100 * value, value].find((share) => share >= 100 / FAR && share <= 100 * FAR);
    return {
      title: `${labelOf(field)} ${level(value)} is far from the spot, ${level(spot)}.`,
      text: "It may be of another market, or a share of the spot that lacks its % sign.",
      mend: percent === undefined ? undefined : { field, text: `${Number(percent.toPrecision(10))}%` },
    };
  });
}

function offTheTable(form: Form, spot: number): Caution[] {
  const vol = form.block("vol")!;
  const levels = volLayout(vol) === "local" ? tableLevels(vol) : [];
  const [low, high] = [levels[0], levels[levels.length - 1]];
  if (levels.length < 2 || (low <= spot && spot <= high)) return [];
  const text = `Its levels run from ${level(low)} to ${level(high)}. Check that the two are of one market.`;
  return [{ title: `The spot, ${level(spot)}, is off the vol's table.`, text }];
}

function hitBarrier(form: Form, spot: number): Caution[] {
  const type = form.cell("type");
  const { knock, direction } = kindOf(type)?.barrier ?? { knock: "in", direction: "down" };
  const [[barrier], [upper = Infinity]] = [levelOf(form, "barrier"), levelOf(form, "upper")];
  const [low, high] = direction === "up" ? [0, barrier] : [barrier, upper];
  if (barrier === undefined || (spot > low && spot < high)) return [];
  const options = optionsOf(form);
  const [opens = 0, closes = Infinity] = options.get("window") ?? [];
  if (closes < 0) return [];
  const where = `The spot, ${level(spot)}, is at or ${spot <= low ? "below" : "above"} ${level(spot <= low ? low : high)}`;
  if (opens > 0 || (options.get("monitoring") ?? "continuous") !== "continuous") {
    return [
      {
        title: "The spot is beyond the barrier.",
        text: `${where}. That is a hit only if it still is when the barrier is next checked.`,
      },
    ];
  }
  const [knockedIn, knockedOut] =
    kindOf(type)?.payoff === "touch"
      ? ["this is the value of a sure payout", "it pays nothing"]
      : [
          familyOf(type) ? "the note is knocked in" : "this is the price with no barrier",
          "only the rebate is left",
        ];
  return [
    {
      title: "The barrier has already been hit.",
      text: `${where}, so ${knock === "in" ? knockedIn : knockedOut}.`,
    },
  ];
}

/** Those that hold for any contract. Like the others, it takes a form that has been priced. */
export function marketCautions(form: Form): Caution[] {
  return [...offTheTable(form, levelOf(form, "spot")[0]), ...dividendsTwice(form)];
}

export function contractCautions(form: Form, coverage: Coverage): Caution[] {
  const [spot] = levelOf(form, "spot");
  const today = optionsOf(form).get("today");
  const expiry = readExpiry(form.cell("expiry"), "expiry", today);
  const levels = LEVELS.flatMap((key) => levelOf(form, key));
  const far = farLevels(form, spot);
  return [
    ...far,
    ...hitBarrier(form, spot),
    ...pastTheQuotes(coverage, expiry),
    ...(far.length > 0 ? [] : offTheQuotes(coverage, expiry, levels)),
  ];
}

export function cautionsOf(form: Form): Caution[] {
  return [...marketCautions(form), ...contractCautions(form, coverageOf(form))];
}
