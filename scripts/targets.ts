/** The three parts of dist/. Each is built again only when a file that it is made from has changed. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { Configuration, Stats } from "webpack";
import { buildKernel } from "./build-kernel";
import { bundleForNode, ROOT } from "./bundle-node";
import { noticesFor } from "./notices";

interface Target {
  readonly sources: readonly string[];
  /** A file that the build always writes. */
  readonly product: string;
  /** The folder for the licences of what it bundles. */
  readonly folder: string;
  /** Resolves to the paths of the files that it bundled. */
  build(out: string): Promise<string[]>;
}

const COMMON_SOURCES = [
  "src",
  "functions",
  "files",
  "taskpane",
  "scripts",
  "package.json",
  "package-lock.json",
];

async function runWebpack(name: string, out: string): Promise<string[]> {
  const { default: webpack } = await import("webpack");
  const { default: configure } = await import(pathToFileURL(join(ROOT, "webpack.config.js")).href);
  const configurations: Configuration[] = await configure({ out });
  const configuration = configurations.find((each) => each.name === name) as Configuration;
  const stats = await promisify<Configuration, Stats | undefined>(webpack)(configuration);
  if (stats?.hasErrors()) throw new Error(stats.toString("errors-only"));
  if (stats?.hasWarnings()) console.error(stats.toString("errors-warnings"));
  return [...(stats?.compilation.modules ?? [])].flatMap((module) => module.nameForCondition() ?? []);
}

async function buildForNode(out: string): Promise<string[]> {
  const outdir = join(out, "node");
  rmSync(outdir, { recursive: true, force: true });
  await bundleForNode({ entryPoints: { index: "functions/node.ts" }, outdir });
  const bundled = await bundleForNode({
    entryPoints: { cli: "cli/main.ts" },
    outdir,
    splitting: true,
    minify: true,
  });
  const { buildTypes } = await import("./build-types");
  buildTypes(join(outdir, "types"));
  return bundled;
}

const TARGETS: Readonly<Record<string, Target>> = {
  addin: {
    sources: ["assets", "webpack.config.js"],
    product: "functions.js",
    folder: "chunks",
    build: (out) => runWebpack("addin", out),
  },
  playground: {
    sources: ["playground", "webpack.config.js"],
    product: "index.html",
    folder: "playground",
    build: (out) => runWebpack("playground", out),
  },
  node: { sources: ["cli", "playground"], product: "node/cli.js", folder: "node", build: buildForNode },
};

export const TARGET_NAMES = Object.keys(TARGETS);

function fingerprint(sources: readonly string[]): string {
  const hash = createHash("sha256");
  const add = (path: string): void => {
    const full = join(ROOT, path);
    if (!statSync(full).isDirectory()) hash.update(path).update(readFileSync(full));
    else for (const name of readdirSync(full).sort()) add(join(path, name));
  };
  sources.forEach(add);
  return hash.digest("hex");
}

/** It reports on standard error, because `npm pack` runs it, and prints its own result on standard output. */
export async function buildStale(out: string, names: readonly string[] = TARGET_NAMES): Promise<void> {
  await buildKernel();
  for (const name of names) {
    const { sources, product, folder, build } = TARGETS[name];
    const stamp = join(out, ".built", name);
    const current = fingerprint([...COMMON_SOURCES, ...sources]);
    if (existsSync(join(out, product)) && existsSync(stamp) && readFileSync(stamp, "utf8") === current)
      continue;
    console.error(`Building ${name}…`);
    rmSync(stamp, { force: true });
    writeFileSync(join(out, folder, "NOTICES.txt"), noticesFor(await build(out)));
    mkdirSync(dirname(stamp), { recursive: true });
    writeFileSync(stamp, current);
  }
}
