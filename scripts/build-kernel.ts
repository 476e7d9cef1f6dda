/** Compiles the SIMD kernel into a JavaScript module, so that no bundle has to fetch a binary. */
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const LANES = fileURLToPath(new URL("../src/kernel/", import.meta.url));
const SOURCE = "assembly/kernel.ts";
const TARGET = `${LANES}kernel.generated.js`;
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--importMemory", "--noExportMemory"];

export async function buildKernel(): Promise<void> {
  const changed = readdirSync(`${LANES}assembly`).map((name) => statSync(`${LANES}assembly/${name}`).mtimeMs);
  if (existsSync(TARGET) && statSync(TARGET).mtimeMs > Math.max(...changed)) return;

  const { main } = await import("assemblyscript/asc");
  let bytes: Uint8Array | undefined;
  const { error, stderr } = await main([SOURCE, "--baseDir", LANES, "--outFile", "kernel.wasm", ...FLAGS], {
    writeFile(_name, contents) {
      if (typeof contents !== "string") bytes = contents;
    },
  });
  if (error || !bytes) throw new Error(`The SIMD kernel did not compile:\n${stderr.toString()}`);
  writeFileSync(TARGET, `export const KERNEL_BYTES = new Uint8Array([${bytes.join(",")}]);\n`);
}
