import { readFileSync } from "node:fs";
import { OfficeAddinManifest } from "office-addin-manifest";
import { describe, expect, it } from "vitest";
import { LOCAL_URL } from "../../../cli/manifest";
import { METADATA } from "../../../functions/addin/metadata";
import { version } from "../../../package.json";

const manifest = readFileSync("manifest.xml", "utf8");
const all = (pattern: RegExp) => [...manifest.matchAll(pattern)].map(([, found]) => found);

describe("the manifest", () => {
  it("is a workbook add-in to Microsoft's reader, at the package's version", async () => {
    expect(await OfficeAddinManifest.readManifestFile("manifest.xml")).toMatchObject({
      displayName: "Strikegrid",
      hosts: ["Workbook"],
      officeAppType: "TaskPaneApp",
      version: `1.${version}`,
    });
  });

  it("asks for the runtime that has CustomFunctions.Error", () => {
    expect(all(/Name="CustomFunctionsRuntime" MinVersion="([^"]*)"/g)).toEqual(["1.2"]);
  });

  it("defines exactly the resources that it uses", () => {
    expect(new Set(all(/resid="([^"]*)"/g))).toEqual(new Set(all(/<bt:\w+ id="([^"]*)"/g)));
  });

  it("shares one long-lived page between the functions and the pane", () => {
    expect(manifest).toMatch(/<Set Name="SharedRuntime" MinVersion="1.1"/);
    expect(manifest).toMatch(/lifetime="long"[^]*<AllFormFactors>[^]*<DesktopFormFactor>/);
    const users = /<(?:Runtime|FunctionFile|(?:Page|Action [^>]*)>\s*<SourceLocation) resid="([^"]*)"/g;
    expect(all(users)).toEqual(Array(4).fill("Page.Url"));
    expect(manifest).not.toMatch(/TaskpaneId|Namespace/);
  });

  it("has every address under the one that deploy replaces", () => {
    expect(all(/DefaultValue="(http[^"]*)"/g).filter((url) => !url.startsWith(LOCAL_URL))).toEqual([]);
  });

  it.each([16, 32, 64, 80])("has an icon of %i pixels", (size) => {
    expect(manifest).toContain(`assets/icon-${size}.png`);
    const png = readFileSync(`assets/icon-${size}.png`);
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([size, size]);
  });
});

describe("functions.json", () => {
  it("lets errors in, and not the rich data that has crashed Excel", () => {
    expect(Object.keys(METADATA)).toEqual(["allowErrorForDataTypeAny", "functions"]);
    expect(METADATA.allowErrorForDataTypeAny).toBe(true);
  });

  it.each(METADATA.functions)("declares $id as Excel needs it", ({ id, parameters, result, options }) => {
    expect(id).toMatch(/^[A-Z]{3,}$/);
    expect(options).toEqual({ cancelable: true, requiresAddress: true });
    for (const part of [result, ...parameters])
      expect(part).toMatchObject({ type: "any", dimensionality: "matrix" });
    expect(parameters.map(({ optional }) => (optional ? "o" : "r")).join("")).toMatch(/^r+o*$/);
    expect(new Set(parameters.map(({ name }) => name)).size).toBe(parameters.length);
  });
});
