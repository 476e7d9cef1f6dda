/** Bundles code for Node. The package's own `dependencies` stay outside, and all else goes in. */
import { build, type BuildOptions } from "esbuild";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../package.json";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Bundled CommonJS packages call `require` for Node's own modules. */
const REQUIRE = `import { createRequire as requireFor } from "node:module";
const require = requireFor(import.meta.url);`;

/** Resolves to the paths of the files that went in. */
export async function bundleForNode(options: BuildOptions): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    mainFields: ["module", "main"],
    external: Object.keys(manifest.dependencies),
    banner: { js: REQUIRE },
    logLevel: "warning",
    ...options,
    metafile: true,
  });
  return Object.keys(metafile.inputs).map((path) => join(ROOT, path));
}
