import { SETTINGS_NAME } from "../stored/names";
import { callText, editCalls } from "./calls";
import { declarationOf } from "./namespace";

export interface Linked {
  readonly formula: string;
  /** How many calls in it take settings. */
  readonly calls: number;
  /** How many of those keep settings of their own, for want of another place to put them. */
  readonly kept: number;
}

const TEXT = /^"(?:[^"]|"")*"$/;

/**
 * A formula in which each Strikegrid call takes FD_Settings. Settings typed as text move to `terms` where
 * that is free: it has the same vocabulary and wins, so they still hold.
 */
export function withSettings(original: string): Linked {
  let calls = 0;
  let kept = 0;
  const formula = editCalls(original, (name, given) => {
    const parameters = declarationOf(name)?.parameters.map((parameter) => parameter.name) ?? [];
    const [settings, terms] = [parameters.indexOf("settings"), parameters.indexOf("terms")];
    if (settings < 0) return callText(name, given);
    calls++;
    const own = given[settings]?.trim() ?? "";
    if (own.toLowerCase() === SETTINGS_NAME.toLowerCase()) return callText(name, given);
    const args = [...given];
    if (own !== "" && own !== '""') {
      if (TEXT.test(own) && terms >= 0 && !given[terms]?.trim()) args[terms] = own;
      else {
        kept++;
        return callText(name, given);
      }
    }
    args[settings] = SETTINGS_NAME;
    return callText(
      name,
      Array.from(args, (arg) => arg ?? ""),
    );
  });
  return { formula, calls, kept };
}
