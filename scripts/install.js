/** Installs the locked packages if any is missing or of another version. It needs nothing but Node. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

function readJson(...path) {
  const file = join(ROOT, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

function isInstalled() {
  const { dependencies, devDependencies } = readJson("package.json");
  const locked = readJson("package-lock.json").packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const installed = readJson("node_modules", name, "package.json");
    return installed !== undefined && installed.version === locked[`node_modules/${name}`]?.version;
  });
}

if (!isInstalled()) {
  console.error("Installing Strikegrid's packages. This takes a few minutes, once.");
  // The flags undo what an outer `npm install --global` or `npm pack --dry-run` hands down.
  const command = "npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-global --no-dry-run";
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) {
    console.error("The packages could not be installed. Mend what npm reports above, and try again.");
    process.exit(1);
  }
}
