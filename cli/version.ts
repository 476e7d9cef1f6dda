/** The manifest's <Version>. Office takes a changed manifest only if that has gone up. */
import { InputError } from "../src/failure";

const VERSION = /<Version>([^<]*)<\/Version>/;
const LARGEST_PART = 99_999;

function isVersion(text: string): boolean {
  return /^[1-9]\d{0,4}(\.\d{1,5}){0,3}$/.test(text);
}

export function readVersion(text: string): string {
  if (isVersion(text)) return text;
  throw new InputError(
    `--manifest-version is "${text}". Give up to four numbers with dots between them, from 1 up, as in 1.2.0.0.`,
  );
}

function partsOf(version: string): number[] {
  return [...version.split(".").map(Number), 0, 0, 0].slice(0, 4);
}

function compare(a: string, b: string): number {
  const others = partsOf(b);
  const differences = partsOf(a).map((part, i) => part - others[i]);
  return differences.find((difference) => difference !== 0) ?? 0;
}

function after(version: string): string {
  const parts = partsOf(version);
  let last = 3;
  while (last > 0 && parts[last] === LARGEST_PART) parts[last--] = 0;
  parts[last]++;
  return parts.join(".");
}

export function versionOf(manifest: string): string {
  return VERSION.exec(manifest)?.[1].trim() ?? "";
}

function withVersion(manifest: string, version: string): string {
  return manifest.replace(VERSION, `<Version>${version}</Version>`);
}

/** Git and editors change line ends, and Office does not mind. */
function differ(a: string, b: string): boolean {
  const [first, second] = [a, b].map((manifest) => withVersion(manifest, "").replace(/\s+/g, " "));
  return first !== second;
}

/** `manifest` with the version that was `asked` for, or else the least with which it can replace `earlier`. */
export function versioned(manifest: string, earlier: string | undefined, asked?: string): string {
  const [own, last] = [versionOf(manifest), versionOf(earlier ?? "")];
  if (earlier === undefined || !isVersion(last)) return withVersion(manifest, asked ?? own);
  const least = differ(manifest, earlier) ? after(last) : last;
  if (asked !== undefined && compare(asked, least) < 0) {
    throw new InputError(
      `--manifest-version is ${asked}, but the earlier deployment has ${last}, and Office would keep that. ` +
        `Give ${least} or more, or leave it out.`,
    );
  }
  return withVersion(manifest, asked ?? (compare(own, least) > 0 ? own : least));
}
