/** The files of the add-in's site that are written and not bundled: functions.json, and the help. */
import { LOCAL_URL } from "../cli/manifest";
import { METADATA } from "../functions/addin/metadata";
import { helpFiles, helpUrl } from "./help";

/** Like manifest.xml, functions.json is written for the local address. `serve` and `deploy` replace that. */
export function siteFiles(root: string): Map<string, string | Buffer> {
  const functions = METADATA.functions.map((entry) => ({
    ...entry,
    helpUrl: helpUrl(LOCAL_URL, entry.name),
  }));
  return helpFiles(root).set("functions.json", JSON.stringify({ ...METADATA, functions }, null, 1));
}
