/** A quote list does not say whether it is of a future. FD_Settings does, and has to agree with how the list was read. */
import type { Block } from "../../functions/cells/values";
import { fromTyped, heldSettings } from "../settings/choices";
import { rowOf, writeSettings } from "../stored/settings";
import { DEFAULT, SETTINGS } from "../stored/settings-sheet";
import type { Ask } from "../workbook/selection";

export const UNDERLYING_SETTING = SETTINGS.find(({ name }) => name === "underlying")!;

/** What a cell says that the underlying is, in the setting's own word. A blank says "spot". */
export function underlyingIn(cell: unknown): string {
  return fromTyped(UNDERLYING_SETTING, String(cell ?? "")).text || "spot";
}

export function heldUnderlying(settings: Block | null): string {
  return underlyingIn(heldSettings(settings).underlying.text);
}

/** The settings as they will be once a market of this underlying is saved. */
export function withUnderlying(settings: Block | null, underlying: string): Block | null {
  if (heldUnderlying(settings) === underlying) return settings;
  const row = rowOf(settings ?? [], UNDERLYING_SETTING);
  const padding = Array<null>(Math.max((settings?.[0].length ?? 0) - 2, 0)).fill(null);
  return [...(settings ?? []).filter((_, i) => i !== row), ["underlying", underlying, ...padding]];
}

export async function setUnderlying(underlying: string, ask: Ask): Promise<void> {
  const content = underlying === "spot" ? DEFAULT : underlying;
  await writeSettings([{ setting: UNDERLYING_SETTING, content }], ask);
}
