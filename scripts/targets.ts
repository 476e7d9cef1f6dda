/** The three parts of dist/. Each is built again only when a file that it is made from has changed. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { Configuration, Stats } from "webpack";
import { buildKernel } from "./build-kernel";
import { bundleForNode, ROOT } from "./bundle-node";
import { noticesFor } from "./notices";

interface Target {
  /** What it is made from, besides the files that it bundles. */
  readonly sources: readonly string[];
  /** A file that the build always writes. */
  readonly product: string;
  /** The folder for the licences of what it bundles. */
  readonly folder: string;
  /** Resolves to the paths of the files that it bundled. */
  build(out: string): Promise<string[]>;
}

const COMMON_SOURCES = ["scripts", "package.json", "package-lock.json"];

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
    sources: ["src", "functions", "taskpane", "cli", "assets", "docs", "README.md", "webpack.config.js"],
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
  node: { sources: ["src", "functions"], product: "node/cli.js", folder: "node", build: buildForNode },
};

export const TARGET_NAMES = Object.keys(TARGETS);

function filesUnder(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return stats ? [path] : [];
    const names = readdirSync(join(ROOT, path)).sort();
    return filesUnder(names.map((name) => join(path, name)));
  });
}

function filesOf({ sources }: Target, bundled: readonly string[]): string[] {
  return filesUnder([...COMMON_SOURCES, ...sources, ...bundled]);
}

/** A stamp is a fingerprint, and under it the project's files that the last build bundled. */
function stampOf(target: Target, bundled: readonly string[]): string {
  const hash = createHash("sha256");
  for (const path of filesOf(target, bundled)) hash.update(path).update(readFileSync(join(ROOT, path)));
  return [hash.digest("hex"), ...bundled].join("\n");
}

/** It reports on standard error, because `npm pack` runs it, and prints its own result on standard output. */
export async function buildStale(out: string, names: readonly string[] = TARGET_NAMES): Promise<void> {
  await buildKernel();
  for (const name of names) {
    const target = TARGETS[name];
    const file = join(out, ".built", name);
    const last = existsSync(file) ? readFileSync(file, "utf8") : "";
    if (existsSync(join(out, target.product)) && last === stampOf(target, last.split("\n").slice(1)))
      continue;
    console.error(`Building ${name}…`);
    rmSync(file, { force: true });
    const started = Date.now();
    const bundled = await target.build(out);
    writeFileSync(join(out, target.folder, "NOTICES.txt"), noticesFor(bundled));
    const own = bundled.filter((path) => !path.includes("node_modules"));
    const paths = [...new Set(own.map((path) => relative(ROOT, path)))];
    // What was edited during the build may have missed it.
    const times = filesOf(target, paths).map((path) => statSync(join(ROOT, path)).mtimeMs);
    if (times.some((time) => time > started && time <= Date.now())) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, stampOf(target, paths));
  }
}
