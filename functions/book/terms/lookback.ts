/** A lookback's dates, and its extreme so far. */
import { directionOf } from "../../../src/contracts/layers/lookback";
import type { LookbackTerms } from "../../../src/contracts/terms";
import { InputError, show } from "../../../src/failure";
import type { Options } from "../../settings/read";
import { onCalendar } from "./calendar";
import type { OptionCells } from "./cells";
import { monitoringDates, withExpiry } from "./dates";

export function lookbackTerms(
  type: Pick<LookbackTerms, "payoff" | "side">,
  cells: OptionCells,
  options: Options,
): Pick<LookbackTerms, "monitoring" | "extreme" | "startsToday"> {
  const { spot, expiry } = cells;
  const given = options.get("extreme");
  const extreme = given ?? spot;
  const direction = directionOf(type);
  if (direction * (extreme - spot) < 0) {
    const [side, kind] = direction > 0 ? ["below", "highest"] : ["above", "lowest"];
    throw new InputError(
      `extreme is ${show(extreme, 10)}, which is ${side} the spot, ${show(spot, 10)}. ` +
        `For a ${type.payoff} ${type.side} it is the ${kind} spot so far: correct it, or leave it out.`,
    );
  }
  const asked = options.get("monitoring") ?? "continuous";
  const isScheduled = asked !== "continuous" && asked !== "expiry";
  const dates = monitoringDates(isScheduled ? onCalendar(asked, cells, options.get("today")) : asked, expiry);
  // A floating lookback is not exercised at a loss, which comes to the same as counting the last spot.
  const monitoring = dates && type.payoff === "floating lookback" ? withExpiry(dates, expiry) : dates;
  return { monitoring, extreme, startsToday: given === undefined };
}
