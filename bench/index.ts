/** `npm run bench` runs every section; `npm run bench -- peer options` runs those named. */
import { cpus } from "node:os";
import { accuracySection } from "./accuracy";
import { browserSection } from "./browser";
import { chainsSection } from "./chains";
import { fittedSection } from "./fitted";
import { optionsSection } from "./options";
import { pathsSection } from "./paths";
import { peerSection } from "./peer";
import { riskSection } from "./risk";
import { schemesSection } from "./schemes";
import { surfacesSection } from "./surfaces";

const SECTIONS: Record<string, () => Promise<void>> = {
  accuracy: accuracySection,
  peer: peerSection,
  fitted: fittedSection,
  paths: pathsSection,
  options: optionsSection,
  risk: riskSection,
  schemes: schemesSection,
  surfaces: surfacesSection,
  chains: chainsSection,
  browser: browserSection,
};

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}". Choose from ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of named.length > 0 ? named : Object.keys(SECTIONS)) await SECTIONS[name]();
