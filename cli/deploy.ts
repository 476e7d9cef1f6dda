/** `strikegrid deploy`: the add-in as a static site, and its manifest. */
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../src/failure";
import { idFor, placeManifest, placeMetadata } from "./manifest";
import type { Product } from "./serve";
import { versioned, versionOf } from "./version";

export interface DeployOptions {
  readonly url: string;
  readonly out: string;
  readonly namespace?: string;
  readonly id?: string;
  readonly manifestVersion?: string;
}

const PAGE = "taskpane.html";
const MANIFEST = "manifest.xml";
const METADATA = "functions.json";
const COPIED = ["functions.js", "help.html", "chunks", "assets"];

const NAMESPACE_TAG = /(<meta name="strikegrid-namespace" content=")[^"]*/;

function isEarlierDeployment(out: string): boolean {
  const page = join(out, PAGE);
  return (
    existsSync(join(out, MANIFEST)) && existsSync(page) && NAMESPACE_TAG.test(readFileSync(page, "utf8"))
  );
}

function checkNothingIsLost(out: string): void {
  const clash = [...COPIED, PAGE, MANIFEST, METADATA].find((name) => existsSync(join(out, name)));
  if (clash === undefined || isEarlierDeployment(out)) return;
  throw new InputError(
    `${out} already has ${clash}, and is not an earlier deployment. Choose another --out.`,
  );
}

/** An earlier deployment's chunks stay, for the pages that are still open on them. */
export function deploy(
  { site, manifest }: Product,
  { url, out, namespace, id = idFor(url), manifestVersion }: DeployOptions,
): void {
  checkNothingIsLost(out);
  const page = readFileSync(join(site, PAGE), "utf8").replace(NAMESPACE_TAG, `$1${namespace ?? ""}`);
  const metadata = placeMetadata(readFileSync(join(site, METADATA), "utf8"), url);
  const earlier = isEarlierDeployment(out) ? readFileSync(join(out, MANIFEST), "utf8") : undefined;
  const placed = versioned(
    placeManifest(readFileSync(manifest, "utf8"), { url, id, namespace }),
    earlier,
    manifestVersion,
  );
  try {
    mkdirSync(out, { recursive: true });
    for (const name of COPIED) cpSync(join(site, name), join(out, name), { recursive: true });
    writeFileSync(join(out, PAGE), page);
    writeFileSync(join(out, METADATA), metadata);
    writeFileSync(join(out, MANIFEST), placed);
  } catch (error) {
    throw new InputError(`${out} could not be written (${(error as Error).message}). Choose another --out.`);
  }
  const upload =
    placed === earlier
      ? "The manifest has not changed. If it was uploaded before, that is all."
      : `Upload ${join(out, MANIFEST)} in the Microsoft 365 admin center, under Settings > Integrated apps.`;
  console.log(`Wrote the site to ${out}. Its manifest is version ${versionOf(placed)}.
1. Publish that folder, so that ${url}${PAGE} loads.
2. ${upload}`);
}
