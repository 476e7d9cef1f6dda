#!/usr/bin/env node
/** The `strikegrid` command. It is built into dist/node/. */
import { program } from "commander";
import { fileURLToPath } from "node:url";
import { version } from "../package.json";
import { InputError } from "../src/failure";
import { deploy, type DeployOptions } from "./deploy";
import { ADD_IN_PORT, readId, readNamespace, readSiteUrl } from "./manifest";
import {
  type AddInOptions,
  PLAYGROUND_PORT,
  type PlaygroundOptions,
  type Product,
  readPort,
  serveAddIn,
  servePlayground,
} from "./serve";
import { readVersion } from "./version";

const PRODUCT: Product = {
  site: fileURLToPath(new URL("..", import.meta.url)),
  manifest: fileURLToPath(new URL("../../manifest.xml", import.meta.url)),
};

program
  .name("strikegrid")
  .description("Finite-difference option pricing for Excel. With no command, it opens the playground.")
  .version(version)
  .enablePositionalOptions()
  .helpCommand(true)
  .showHelpAfterError("Run strikegrid --help for the commands.")
  .option("--port <number>", "the playground's port", readPort, PLAYGROUND_PORT)
  .option("--no-open", "print the playground's address, and open no browser")
  .action(async (options: PlaygroundOptions) => {
    if (program.args.length > 0) program.error(`error: unknown command '${program.args[0]}'`);
    await servePlayground(PRODUCT, options);
  });

program
  .command("serve")
  .description("serve the add-in over HTTPS on localhost, for side-loading into Excel")
  .option("--port <number>", "the port", readPort, ADD_IN_PORT)
  .option("--cert <file>", "your own certificate for localhost, as PEM")
  .option("--key <file>", "its private key, as PEM")
  .action(async (options: AddInOptions) => void (await serveAddIn(PRODUCT, options)));

program
  .command("calc")
  .description("evaluate a formula, and print the result as CSV")
  .argument("<formula>", `such as '=FDPRICE("american put",100,100,1,3%,15%)'`)
  .argument("[file]", "a CSV or .xlsx file whose cells the formula can refer to; Data names them all")
  .action(async (formula: string, file?: string) => {
    const { calc } = await import("./calc");
    process.exitCode = await calc(formula, file);
  });

program
  .command("deploy")
  .description("write a static site and its manifest, for any HTTPS host")
  .requiredOption("--url <address>", "where the folder will be served, starting with https://", readSiteUrl)
  .requiredOption("--out <folder>", "the folder to write")
  .option("--namespace <name>", "a prefix for the functions, as in NAME.FDPRICE", readNamespace)
  .option("--id <guid>", "the add-in's id, to keep it when the address changes", readId)
  .option(
    "--manifest-version <version>",
    "such as 1.2.0.0; by default it rises when the manifest changes",
    readVersion,
  )
  .action((options: DeployOptions) => deploy(PRODUCT, options));

// Set last, so that the commands do not inherit it. A stray word is then reported as an unknown command.
program.allowExcessArguments();

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
