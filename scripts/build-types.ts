/** Writes the declarations of the package's entry point, and of the files that they import. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { ROOT } from "./bundle-node";

const ENTRY = join(ROOT, "functions/node.ts");
const RELATIVE_IMPORT = /(from |import\()"(\.[^"]*)"/g;

export function buildTypes(folder: string): void {
  const program = ts.createProgram([ENTRY], {
    declaration: true,
    emitDeclarationOnly: true,
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
  });
  const files = new Set([ENTRY]);
  for (const file of files) {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`The package's types import ${file}, which does not exist.`);
    program.emit(source, (_name, text) => {
      // Node's resolution, which a user's compiler may follow, needs the extensions.
      const declarations = text.replace(RELATIVE_IMPORT, (_match, lead: string, path: string) => {
        files.add(join(dirname(file), `${path}.ts`));
        return `${lead}"${path}.js"`;
      });
      const target = join(folder, relative(ROOT, file).replace(/\.ts$/, ".d.ts"));
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, declarations);
    });
  }
}
