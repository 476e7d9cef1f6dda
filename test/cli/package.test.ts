import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { generateCertificates } from "office-addin-dev-certs";
import { OfficeAddinManifest } from "office-addin-manifest";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";
import { openSite } from "../support/browser";
import { openExcel } from "../support/office-runtime";
import { installPacked, PACKAGE } from "./command";

let user: ReturnType<typeof installPacked>;
const read = (...path: string[]) => readFileSync(join(user.home, ...path), "utf8");
const helpUrls = (site: string) =>
  WORKSHEET_FUNCTIONS.map(({ name }) => `${site}help.html#${name.toLowerCase()}`);

beforeAll(() => void (user = installPacked()));
afterAll(() => user?.remove());

describe("the packed package", () => {
  it("ships built, and depends on no build tool", () => {
    const shipped = [
      "dist/index.html",
      "dist/functions.json",
      "dist/node/NOTICES.txt",
      "manifest.xml",
      PACKAGE.types,
    ];
    expect(user.files).toEqual(expect.arrayContaining(shipped));
    expect(user.files.filter((file) => /\.built|(?<!\.d)\.tsx?$/.test(file))).toEqual([]);
    expect(Object.keys(PACKAGE.dependencies)).toEqual([
      "commander",
      "office-addin-dev-certs",
      "open",
      "sirv",
    ]);
  });

  it("exports the worksheet functions and nothing else", () => {
    const script = `import * as all from "strikegrid";
      console.log(JSON.stringify([Object.keys(all), await all.FDPRICE("call", 100, 100, 1, 0.05, 0.2)]))`;
    const [names, price] = JSON.parse(user.node("--input-type=module", "--eval", script).stdout);
    expect(names).toEqual(WORKSHEET_FUNCTIONS.map(({ name }) => name).sort());
    expect(price).toEqual([[expect.closeTo(10.450583572, 3)]]);
  });

  it("has types that accept a sound call and refuse a short one", () => {
    writeFileSync(
      join(user.home, "use.mts"),
      `import { FDPRICE } from "strikegrid";
      const [[cell]] = await FDPRICE("call", 100, [[90], [100]], "1Y", 0.05, 0.2, null);
      export const shown: string = typeof cell === "object" ? cell.message : cell.toString();
      // @ts-expect-error A cell may be an error.
      export const price: number = cell;
      // @ts-expect-error vol is missing.
      await FDPRICE("call", 100, 100, 1, 0.05);`,
    );
    const flags = "--strict --noEmit --module nodenext --target es2022 --lib es2022".split(" ");
    expect(user.node(resolve("node_modules/typescript/bin/tsc"), ...flags, "use.mts")).toMatchObject({
      status: 0,
      stdout: "",
    });
  });
});

describe("strikegrid", () => {
  it("tells its version and its commands", () => {
    expect(user.run("--version").stdout.trim()).toBe(PACKAGE.version);
    expect(user.run("--help").stdout).toMatch(/serve[^]*calc[^]*deploy/);
  });

  it("calculates a formula, and reports an error on standard error", () => {
    expect(Number(user.run("calc", '=FDPRICE("call",100,100,1,5%,20%)').stdout)).toBeCloseTo(10.450583572, 3);
    expect(user.run("calc", '=FDPRICE("call",100,100,1,5%,20)')).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("2000%"),
    });
  });

  it("serves the playground, and says when its port is taken", async () => {
    const { url } = await user.serve("--port", "0", "--no-open");
    expect(await (await fetch(url)).text()).toContain("Strikegrid playground");
    expect(user.run("--port", new URL(url).port, "--no-open")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/in use.*--port/),
    });
  });

  it("serves the add-in over HTTPS, with a manifest for its port", async () => {
    await generateCertificates(...["ca.pem", "cert.pem", "key.pem"].map((name) => join(user.home, name)));
    const { url, printed } = await user.serve(
      "serve",
      "--port",
      "0",
      "--cert",
      "cert.pem",
      "--key",
      "key.pem",
    );
    const manifest = readFileSync(/side-load is (.*)/.exec(printed)[1], "utf8");
    expect(manifest).toContain(`"${url}functions.json"`);
    const body = await new Promise<string>((done, fail) => {
      get(`${url}functions.json`, { ca: read("ca.pem") }, (response) => done(text(response))).on(
        "error",
        fail,
      );
    });
    expect(JSON.parse(body).functions.map(({ helpUrl }) => helpUrl)).toEqual(helpUrls(url));
  });

  it.each([
    [["srve"], "unknown command 'srve'"],
    [["--port", "abc"], '--port is "abc"'],
    [["calc"], "formula"],
    [["calc", "=1", "a.csv", "b.csv"], "too many arguments"],
    [["serve", "--cert", "cert.pem"], "--cert and --key together"],
    [["serve", "--cert", "none.pem", "--key", "none.pem"], "none.pem"],
    [["deploy", "--out", "bad"], "--url"],
    [["deploy", "--out", "bad", "--url", "http://example.com"], "HTTPS only"],
    [["deploy", "--out", "bad", "--url", "https://example.com/taskpane.html"], "folder's address"],
    [["deploy", "--out", "bad", "--url", "https://example.com", "--namespace", ""], "--namespace"],
    [["deploy", "--out", "bad", "--url", "https://example.com", "--namespace", "my desk"], "--namespace"],
    [["deploy", "--out", "bad", "--url", "https://example.com", "--id", "7"], "GUID"],
    [["deploy", "--out", "bad", "--url", "https://example.com", "--manifest-version", "0.9"], "from 1 up"],
  ])("refuses %j with a message and no stack", (args, message) => {
    const { status, stderr } = user.run(...args);
    expect(status).toBe(1);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(existsSync(join(user.home, "bad"))).toBe(false);
  });
});

describe("strikegrid deploy", () => {
  const url = "https://addins.example.com/r&d/grid";
  const manifestIn = (out: string) =>
    OfficeAddinManifest.readManifestFile(join(user.home, out, "manifest.xml"));

  it("writes a site that calculates, and a manifest whose every address is in it", async () => {
    expect(user.run("deploy", "--url", url, "--out", "site").status).toBe(0);
    const manifest = read("site/manifest.xml").replaceAll("&amp;", "&");
    expect(manifest).not.toMatch(/localhost|Namespace/);
    for (const [, address] of manifest.matchAll(/DefaultValue="(http[^"]*)"/g)) {
      expect(
        address.startsWith(`${url}/`) && existsSync(join(user.home, "site", address.slice(url.length))),
      ).toBe(true);
    }
    expect(readdirSync(join(user.home, "site"))).not.toContain("playground");
    const { functions } = JSON.parse(read("site/functions.json"));
    expect(functions.map(({ helpUrl }) => helpUrl)).toEqual(helpUrls(`${url}/`));
    for (const [, picture] of read("site/help.html").matchAll(/<img src="([^"]*)"/g)) {
      expect(existsSync(join(user.home, "site", picture)), picture).toBe(true);
    }

    const parent = await openSite(user.home);
    try {
      const { call } = await openExcel({ ...parent, url: `${parent.url}site/` });
      expect(await call("FDPRICE", "call", 100, 100, 1, 0.05, 0.2)).toEqual({
        value: [[expect.closeTo(10.4506, 3)]],
      });
    } finally {
      await parent.close();
    }
  });

  it("puts a namespace in the manifest and in the page, and takes it out again", () => {
    user.run("deploy", "--url", url, "--out", "named", "--namespace", "DESK");
    expect(read("named/manifest.xml")).toMatch(/<\/Metadata>\s*<Namespace resid="Namespace"\/>/);
    expect(read("named/manifest.xml")).toContain('<bt:String id="Namespace" DefaultValue="DESK"/>');
    expect(read("named/taskpane.html")).toContain('name="strikegrid-namespace" content="DESK"');
    user.run("deploy", "--url", url, "--out", "named");
    expect(read("named/manifest.xml") + read("named/taskpane.html")).not.toContain("DESK");
  });

  it("gives an address the same id each time, unless it is told one", async () => {
    user.run("deploy", "--url", url, "--out", "first");
    user.run("deploy", "--url", `${url}/`, "--out", "second");
    user.run("deploy", "--url", "https://other.example.com", "--out", "other");
    const { id } = await manifestIn("first");
    user.run("deploy", "--url", "https://other.example.com", "--out", "moved", "--id", id);
    expect(id).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    const others = await Promise.all(["second", "other", "moved"].map(manifestIn));
    expect(others.map((other) => other.id === id)).toEqual([true, false, true]);
  });

  it("raises the manifest's version when it has changed, and sets one that it is given", async () => {
    const versionAfter = async (...flags: string[]) => {
      user.run("deploy", "--out", "again", ...flags);
      return (await manifestIn("again")).version;
    };
    expect(await versionAfter("--url", url, "--manifest-version", "3.1")).toBe("3.1");
    expect(await versionAfter("--url", url)).toBe("3.1");
    expect(await versionAfter("--url", url, "--namespace", "DESK")).toBe("3.1.0.1");
    expect(await versionAfter("--url", `${url}2`, "--namespace", "DESK")).toBe("3.1.0.2");
    expect(await versionAfter("--url", url, "--manifest-version", "2")).toBe("3.1.0.2");
  });

  it("overwrites no one else's files", () => {
    mkdirSync(join(user.home, "theirs"));
    writeFileSync(join(user.home, "theirs/manifest.xml"), "theirs");
    expect(user.run("deploy", "--url", url, "--out", "theirs").stderr).toContain("already has manifest.xml");
    expect(readdirSync(join(user.home, "theirs"))).toEqual(["manifest.xml"]);
    expect(read("theirs/manifest.xml")).toBe("theirs");
  });
});
