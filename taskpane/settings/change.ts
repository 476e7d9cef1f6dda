import { readSettings, writeSettings } from "../stored/settings";
import { DEFAULT, type Setting } from "../stored/settings-sheet";
import type { Ask } from "../workbook/selection";
import { contentOf, type Held, heldSettings, strays } from "./choices";

/** Writes one setting. Options that it makes unusable go back to their defaults, if the user agrees. */
export async function changeSetting(setting: Setting, next: Held, ask: Ask): Promise<boolean> {
  const before = heldSettings(await readSettings());
  const already = strays(before);
  const unusable = strays({ ...before, [setting.name]: next }).filter((stray) => !already.includes(stray));
  if (unusable.length > 0) {
    const list = unusable.map(({ name }) => `${name}=${before[name].text}`).join(", ");
    const text = `With ${setting.name}=${next.text || DEFAULT}, formulas would refuse ${list}.`;
    if (!(await ask({ title: "Reset what no longer applies?", text, accept: "Reset" }))) return false;
  }
  const resets = unusable.map((stray) => ({ setting: stray, content: DEFAULT }));
  return writeSettings([...resets, { setting, content: contentOf(next) }], ask);
}
