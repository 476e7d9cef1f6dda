import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { describe, expect, it } from "vitest";

const TYPINGS = "node_modules/@types/office-js/index.d.ts";

const sources = readdirSync("taskpane", { recursive: true, encoding: "utf8" })
  .filter((file) => /\.tsx?$/.test(file))
  .map((file) => `taskpane/${file.replaceAll("\\", "/")}`);

const using = (global: RegExp) => sources.filter((file) => global.test(readFileSync(file, "utf8"))).sort();

/** Each member of an Excel class that the files use, with the requirement set that Microsoft's typings give it. */
function membersUsed(files: string[]) {
  const program = ts.createProgram([...files, TYPINGS], {
    noResolve: true,
    strict: true,
    types: [],
    lib: ["lib.es2022.d.ts"],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const checker = program.getTypeChecker();
  const members = new Map<string, string | undefined>();
  const record = (symbol: ts.Symbol | undefined) => {
    const declaration = symbol?.declarations?.[0];
    const name = symbol && checker.getFullyQualifiedName(symbol);
    if (!declaration || !name?.startsWith("Excel.")) return;
    members.set(
      name,
      /\[Api set: ExcelApi (\d+\.\d+)|\[Api set: ([^\]]*)/.exec(declaration.getFullText())?.slice(1).join(""),
    );
  };
  const visit = (node: ts.Node) => {
    if (ts.isPropertyAccessExpression(node)) record(checker.getSymbolAtLocation(node.name));
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      record(checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText()));
    }
    ts.forEachChild(node, visit);
  };
  for (const file of files) visit(program.getSourceFile(file)!);
  return members;
}

describe("the pane's use of Office.js", () => {
  const files = using(/\bExcel\.[A-Za-z]|\b(in|change)Workbook\(/);

  it("reaches the workbook from three files only", () => {
    expect(files).toEqual(["read", "session", "write"].map((name) => `taskpane/workbook/${name}.ts`));
  });

  it("asks Office itself for nothing but its start, its theme, its visibility and its version", () => {
    const uses = using(/\bOffice\.[a-z]/).flatMap((file) =>
      readFileSync(file, "utf8").match(/\bOffice\.[a-z][\w?.]*/g),
    );
    expect([...new Set(uses)].sort()).toEqual(
      [
        "Office.context.requirements.isSetSupported",
        "Office.addin?.onVisibilityModeChanged",
        "Office.context?.officeTheme?.bodyBackgroundColor",
        "Office.onReady",
      ].sort(),
    );
  });

  it("uses only members of the ExcelApi set that the manifest requires", { timeout: 120_000 }, () => {
    const required = /<Set Name="ExcelApi" MinVersion="1\.(\d+)"/.exec(readFileSync("manifest.xml", "utf8"));
    const members = membersUsed(files);
    expect(members.get("Excel.Range.getSpillParentOrNullObject")).toBe("1.12");
    expect(members.get("Excel.Worksheet.protection")).toBe("1.2");
    // These are the batch itself, and belong to no set.
    const machinery = /^Excel\.(run|RequestContext\.workbook|\w+\.load)$/;
    const beyond = [...members].filter(
      ([name, set]) =>
        !machinery.test(name) && !(Number(/^1\.(\d+)$/.exec(set ?? "")?.[1]) <= Number(required?.[1])),
    );
    expect(beyond).toEqual([]);
  });
});
