/** Which settings apply, what each holds, and what else has to change when one does. */
import { type Block, type InputCell, isErrorCell } from "../../functions/cells/values";
import { readOptions } from "../../functions/settings/read";
import { readValue, type Value } from "../../functions/settings/values";
import { showDate } from "../../functions/cells/date";
import { InputError } from "../../src/failure";
import { appliesTo, type SchemeOption } from "../../src/requests/scheme-options";
import type { NamedMethod } from "../../src/requests/method";
import { typedCell } from "../inputs/typed";
import { rowOf } from "../stored/settings";
import { DEFAULT, type Setting, SETTINGS } from "../stored/settings-sheet";

/** What the workbook holds for one setting. */
export interface Held {
  /** As a form shows it: "" for the default. */
  readonly text: string;
  readonly value?: Value;
  /** Why the functions refuse it. */
  readonly error?: string;
}

export type HeldSettings = Readonly<Record<string, Held>>;

function textOf(setting: Setting, value: Value): string {
  if (typeof value !== "number") return String(value ?? "");
  if (setting.kind === "date") return showDate(value);
  return value > 0 && value < 0.01 ? value.toExponential() : String(value);
}

function attempt(setting: Setting, cell: InputCell, read: () => Value): Held {
  try {
    const value = read();
    return { text: textOf(setting, value), value };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { text: isErrorCell(cell) ? cell.code : String(cell ?? ""), error: error.message };
  }
}

/** What a setting would hold if this were typed for it. */
export function fromTyped(setting: Setting, text: string): Held {
  const cell = typedCell(text);
  return attempt(setting, cell, () => readValue([cell], setting, undefined));
}

/** Each setting is read from its own row, so that one bad row leaves the others readable. */
export function heldSettings(settings: Block | null): HeldSettings {
  const heldFor = (setting: Setting): Held => {
    const row = settings?.[rowOf(settings, setting)];
    const whole = attempt(setting, row?.[1], () => readOptions(settings).get(setting.name));
    if (!whole.error) return whole;
    return attempt(setting, row?.[1], () => readValue(row?.slice(1) ?? [], setting, undefined));
  };
  return Object.fromEntries(SETTINGS.map((setting) => [setting.name, heldFor(setting)]));
}

export function applies({ name, role }: Setting, held: HeldSettings): boolean {
  const scheme = held.scheme.value ?? "auto";
  if (role !== "grid") return name !== "tolerance" || scheme === "auto";
  const method = { scheme, grid: held.grid.value, smin: held.smin.value } as NamedMethod;
  return scheme !== "auto" && appliesTo(name as SchemeOption, method);
}

/** The grid options that are set though the scheme has no use for them. Every formula would refuse them. */
export function strays(held: HeldSettings): Setting[] {
  return SETTINGS.filter(
    (setting) =>
      setting.role === "grid" &&
      !applies(setting, held) &&
      (held[setting.name].value || held[setting.name].error),
  );
}

export function contentOf({ value }: Held): number | string {
  return typeof value === "number" || typeof value === "string" ? value : DEFAULT;
}
