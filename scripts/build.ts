import { Argument, program } from "commander";
import { resolve } from "node:path";
import { buildStale, TARGET_NAMES } from "./targets";

await program
  .name("npm run build --")
  .description("Builds what has changed")
  .addArgument(new Argument("[targets...]").choices(TARGET_NAMES).default(TARGET_NAMES, "all"))
  .option("--out <folder>", "where to build", "dist")
  .action((targets: string[], { out }: { out: string }) => buildStale(resolve(out), targets))
  .parseAsync();
