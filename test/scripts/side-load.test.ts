/**
 * Microsoft's own tools run here, on a made-up machine: a temporary home folder, a registry in memory, and
 * stand-ins for starting Excel and for the tools' usage reports.
 */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { placeManifest } from "../../cli/manifest";

const MANIFEST = readFileSync("manifest.xml", "utf8");
const ID = /<Id>(.*)<\/Id>/.exec(MANIFEST)[1];
const DEVELOPER = String.raw`HKCU\SOFTWARE\Microsoft\Office\16.0\Wef\Developer`;

/** By key, and then by the value's name. */
let registry: Record<string, Record<string, string>>;
const startExcel = vi.fn();

class RegistryKey {
  static HKCU = "HKCU";
  static REG_SZ = "REG_SZ";
  path: string;
  constructor({ hive, key }) {
    this.path = hive + key;
  }
  keyExists = (done) => done(null, this.path in registry);
  valueExists = (name, done) => done(null, name in (registry[this.path] ?? {}));
  get = (name, done) =>
    registry[this.path]?.[name]
      ? done(null, { key: this.path, name, type: "REG_SZ", value: registry[this.path][name] })
      : done(new Error("There is no such value."));
  set = (name, _type, value, done) => done(void ((registry[this.path] ??= {})[name] = value));
  remove = (name, done) => done(void delete registry[this.path][name]);
  destroy = (done) => done(void delete registry[this.path]);
}

const require = createRequire(createRequire(import.meta.url).resolve("office-addin-dev-settings"));
const STAND_INS = {
  winreg: RegistryKey,
  open: startExcel,
  "office-addin-usage-data": {
    ExpectedError: Error,
    OfficeAddinUsageData: class {
      reportSuccess() {}
      reportException() {}
    },
  },
};
for (const [name, exports] of Object.entries(STAND_INS)) {
  require.cache[require.resolve(name)] = { exports, loaded: true } as NodeJS.Module;
}
const { sideLoad, unload } = await import("../../scripts/side-load");

const { platform } = process;
const runOn = (value: string) => Object.defineProperty(process, "platform", { value });
let home: string;

/** A new file each time, as when the port has changed or git has written it again. */
function manifestFor(port: number) {
  const path = join(mkdtempSync(join(home, "checkout-")), "manifest.xml");
  writeFileSync(path, placeManifest(MANIFEST, { url: `https://localhost:${port}/` }));
  return path;
}

beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), "strikegrid-test-"));
  for (const name of ["HOME", "USERPROFILE", "TEMP", "TMPDIR"]) vi.stubEnv(name, home);
  vi.spyOn(console, "log").mockImplementation(() => {});
  startExcel.mockReset();
});
afterEach(() => {
  runOn(platform);
  vi.unstubAllEnvs();
  rmSync(home, { recursive: true });
});

describe("on Windows", () => {
  const theirs = () => ({
    [DEVELOPER]: { "another-id": "C:\\theirs\\manifest.xml" },
    [`${DEVELOPER}\\Outlook`]: { EnableDebugging: "1" },
  });
  beforeEach(() => {
    runOn("win32");
    registry = theirs();
  });

  it("starts Excel with runtime logging left off, and stops with the registry as it was", async () => {
    await sideLoad(manifestFor(3000), { open: true });
    expect(startExcel).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/\.xlsx$/), expect.anything());
    expect(registry[DEVELOPER][ID]).toContain("manifest.xml");
    expect(Object.keys(registry).join()).not.toContain("RuntimeLogging");
    await unload(manifestFor(3001));
    expect(registry).toEqual(theirs());
  });

  it("leaves on the logging that the user had turned on", async () => {
    registry[`${DEVELOPER}\\RuntimeLogging`] = { "": "C:\\log.txt" };
    const before = structuredClone(registry);
    await sideLoad(manifestFor(3000), { open: true });
    await unload(manifestFor(3000));
    expect(registry).toEqual(before);
  });

  it("registers the add-in when it is not to open Excel", async () => {
    await sideLoad(manifestFor(3000), { open: false });
    expect(registry[DEVELOPER][ID]).toContain("manifest.xml");
    expect(startExcel).not.toHaveBeenCalled();
  });

  it("leaves nothing behind when Excel does not start", async () => {
    startExcel.mockRejectedValue(new Error("No program opens it."));
    await expect(sideLoad(manifestFor(3000), { open: true })).rejects.toThrow("No program opens it.");
    expect(registry).toEqual(theirs());
  });
});

describe("on a Mac", () => {
  const wef = (...name: string[]) =>
    join(home, "Library/Containers/com.microsoft.Excel/Data/Documents/wef", ...name);
  beforeEach(() => void runOn("darwin"));

  it.each([true, false])("starts again with no stop between, when open is %s", async (open) => {
    await sideLoad(manifestFor(3000), { open });
    await sideLoad(manifestFor(3001), { open });
    expect(readdirSync(wef()).map((name) => readFileSync(wef(name), "utf8"))).toEqual([
      expect.stringContaining("localhost:3001"),
    ]);
    expect(startExcel).toHaveBeenCalledTimes(open ? 2 : 0);
  });

  it("takes out its own manifest, and no other file", async () => {
    mkdirSync(wef(), { recursive: true });
    writeFileSync(wef("manifest.xml"), MANIFEST.replace(ID, "11111111-2222-3333-4444-555555555555"));
    writeFileSync(wef("notes.txt"), "not a manifest");
    await sideLoad(manifestFor(3000), { open: true });
    expect(readdirSync(wef())).toHaveLength(3);
    await unload(manifestFor(3000));
    expect(readdirSync(wef()).sort()).toEqual(["manifest.xml", "notes.txt"]);
  });

  it("stops where nothing was ever side-loaded", async () => {
    await unload(manifestFor(3000));
    expect(existsSync(wef())).toBe(false);
  });
});
