/** Points the manifest and functions.json at another site. */
import { createHash } from "node:crypto";
import { InputError } from "../src/failure";

/** Where manifest.xml expects the add-in. */
export const ADD_IN_PORT = 3000;
export const LOCAL_URL = `https://localhost:${ADD_IN_PORT}/`;

export interface Placement {
  /** With a slash at its end. */
  readonly url: string;
  readonly id?: string;
  readonly namespace?: string;
}

export function readSiteUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:") {
    throw new InputError(
      `--url is "${text}". Excel loads add-ins over HTTPS only, so start it with https://.`,
    );
  }
  if (url.search || url.hash || url.username || url.password || /\.(html?|xml)$/i.test(url.pathname)) {
    throw new InputError(
      `--url is "${text}". Give the folder's address alone, with no file, query or password.`,
    );
  }
  return url.origin + url.pathname.replace(/\/*$/, "/");
}

export function readNamespace(text: string): string {
  if (/^[a-z][a-z0-9_]*(\.[a-z0-9_]+)*$/i.test(text) && text.length <= 32) return text;
  throw new InputError(
    `--namespace is "${text}". Use up to 32 letters, digits and underscores, starting with a letter, as in DESK.`,
  );
}

export function readId(text: string): string {
  if (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text)) return text;
  throw new InputError(`--id is "${text}". Give the GUID in the <Id> of the earlier manifest.`);
}

/** A GUID that is the same whenever the address is, so that Office takes a new deployment for an update. */
export function idFor(url: string): string {
  const hex = createHash("sha1").update(url).digest("hex");
  return hex.replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-5$3-8$4-$5");
}

/** Each function's `helpUrl` must be a whole address. */
export function placeMetadata(json: string, url: string): string {
  return json.split(LOCAL_URL).join(url);
}

export function placeManifest(manifest: string, { url, id, namespace }: Placement): string {
  let placed = manifest.split(LOCAL_URL).join(url.replaceAll("&", "&amp;"));
  if (id) placed = placed.replace(/<Id>.*<\/Id>/, `<Id>${id}</Id>`);
  // An empty namespace stops desktop Excel from loading the add-in, so with none both parts stay out.
  if (!namespace) return placed;
  return placed
    .replace(/( *)<\/Metadata>/, '$&\n$1<Namespace resid="Namespace"/>')
    .replace(/( *)<bt:ShortStrings>/, `$&\n$1  <bt:String id="Namespace" DefaultValue="${namespace}"/>`);
}
