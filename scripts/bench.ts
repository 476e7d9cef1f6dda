/** Runs the benchmark as a bundle, as the product runs. The helpers that tsx adds to code slow hot loops. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { buildKernel } from "./build-kernel";
import { bundleForNode, ROOT } from "./bundle-node";

const outfile = join(ROOT, ".cache", "bench.js");

await buildKernel();
await bundleForNode({ entryPoints: ["bench/index.ts"], outfile, packages: "external" });
const { status } = spawnSync(process.execPath, [outfile, ...process.argv.slice(2)], {
  cwd: ROOT,
  stdio: "inherit",
});
process.exitCode = status ?? 1;
