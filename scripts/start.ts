/** Builds what has changed, and runs it: in desktop Excel where there is one, and else in the playground. */
import { Option, program } from "commander";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { logErrorMessage } from "office-addin-cli";
import { ADD_IN_PORT } from "../cli/manifest";
import { PLAYGROUND_PORT, readPort, serveAddIn, servePlayground } from "../cli/serve";
import { InputError } from "../src/failure";
import { ROOT } from "./bundle-node";
import { runUntilStopped } from "./running";
import { buildStale } from "./targets";

interface Options {
  readonly in?: "excel" | "browser";
  readonly port?: number;
  readonly open: boolean;
}

const PRODUCT = { site: join(ROOT, "dist"), manifest: join(ROOT, "manifest.xml") };
const EXCEL_IN_REGISTRY = String.raw`HKLM\SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe`;

function hasExcel(): boolean {
  if (process.platform === "darwin") return existsSync("/Applications/Microsoft Excel.app");
  return process.platform === "win32" && spawnSync("reg", ["query", EXCEL_IN_REGISTRY]).status === 0;
}

async function startInExcel({ port = ADD_IN_PORT, open }: Options): Promise<void> {
  if (process.platform !== "win32" && process.platform !== "darwin") {
    throw new InputError(
      'Desktop Excel runs on Windows and Mac only. Run "npm run start:browser" for the playground, ' +
        "or see docs/install.md for Excel on the web.",
    );
  }
  await buildStale(PRODUCT.site, ["addin"]);
  const { url, manifest, close } = await serveAddIn(PRODUCT, { port });
  try {
    const { sideLoad } = await import("./side-load");
    await sideLoad(manifest, { open });
    await runUntilStopped({ url, manifest: PRODUCT.manifest });
  } finally {
    await close();
  }
}

async function startInBrowser({ port = PLAYGROUND_PORT, open }: Options): Promise<void> {
  await buildStale(PRODUCT.site, ["addin", "playground"]);
  const { url, close } = await servePlayground(PRODUCT, { port, open });
  await runUntilStopped({ url });
  await close();
}

async function start(options: Options): Promise<void> {
  if (options.in === "browser") return startInBrowser(options);
  if (options.in === "excel" || hasExcel()) return startInExcel(options);
  console.log("There is no desktop Excel here, so Strikegrid starts in the playground.");
  return startInBrowser(options);
}

try {
  await program
    .name("npm start --")
    .addOption(new Option("--in <host>", "where to run").choices(["excel", "browser"]))
    .option("--port <number>", "the server's port", readPort)
    .option("--no-open", "serve and register the add-in, but open neither Excel nor a browser")
    .action(start)
    .parseAsync();
} catch (error) {
  logErrorMessage(error);
  process.exitCode = 1;
}
