/**
 * Puts the add-in into desktop Excel and takes it out, with Microsoft's tools, and leaves the rest of the
 * machine as it was. `stopDebugging` is not used: it also ends another project's server, turns off Outlook's
 * developer settings, and on a Mac deletes any side-loaded file of the same name as our manifest.
 */
import { copyFileSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { AppType, startDebugging } from "office-addin-debugging";
import * as devSettings from "office-addin-dev-settings";
import { deleteDeveloperSettingsRegistryKey } from "office-addin-dev-settings/lib/dev-settings-windows.js";
import { OfficeAddinManifest } from "office-addin-manifest";

const MAC_FOLDER = "Library/Containers/com.microsoft.Excel/Data/Documents/wef";

/** It goes by the add-in's id, so `manifest` need not be the very file that was side-loaded. */
export async function unload(manifest: string): Promise<void> {
  const { id } = await OfficeAddinManifest.readManifestFile(manifest);
  if (!id) throw new Error(`${manifest} has no <Id>.`);
  if (process.platform === "win32") {
    await devSettings.unregisterAddIn(manifest);
    return deleteDeveloperSettingsRegistryKey(id);
  }
  const folder = join(homedir(), MAC_FOLDER);
  if (!existsSync(folder)) return;
  for (const name of readdirSync(folder)) if (name.startsWith(`${id}.`)) rmSync(join(folder, name));
}

/** With `open` it starts Excel too. */
function register(manifest: string, open: boolean): Promise<void> {
  if (!open) return devSettings.registerAddIn(manifest);
  return startDebugging(manifest, { appType: AppType.Desktop, enableDebugging: false });
}

/** `startDebugging` turns on the runtime log of every add-in. It goes off at once, since Ctrl+C may come next. */
async function loadOnWindows(manifest: string, open: boolean): Promise<void> {
  const wasLogging = await devSettings.getRuntimeLoggingPath();
  try {
    await register(manifest, open);
  } finally {
    if (open && !wasLogging) {
      await devSettings.disableRuntimeLogging();
      console.log("Runtime logging is off again.");
    }
  }
}

/** The tools make a hard link, which fails over an earlier one, and from a checkout on another volume. */
async function loadOnMac(manifest: string, open: boolean): Promise<void> {
  await unload(manifest);
  const folder = mkdtempSync(join(tmpdir(), "strikegrid-"));
  const copy = join(folder, "strikegrid.xml");
  try {
    copyFileSync(manifest, copy);
    await register(copy, open);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** If it fails, nothing stays registered. */
export async function sideLoad(manifest: string, { open }: { open: boolean }): Promise<void> {
  try {
    await (process.platform === "win32" ? loadOnWindows : loadOnMac)(manifest, open);
  } catch (error) {
    await unload(manifest);
    throw error;
  }
}
