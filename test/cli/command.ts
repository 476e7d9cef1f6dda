import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { DIST } from "../support/browser";

export const PACKAGE = JSON.parse(readFileSync("package.json", "utf8"));

export function npm(args: string, cwd: string) {
  return spawnSync(`npm ${args}`, { cwd, shell: true, encoding: "utf8" });
}

/**
 * A project outside the checkout that has the packed package, and beside it only the packages that it
 * declares. They are links into the checkout, so that the test needs no registry.
 */
export function installPacked() {
  const home = mkdtempSync(join(tmpdir(), "strikegrid-test-"));
  const [stage, installed] = [join(home, "stage"), join(home, "node_modules", "strikegrid")];
  for (const name of ["manifest.xml", "LICENSE", "docs", "package.json"]) {
    cpSync(name, join(stage, name), { recursive: true });
  }
  cpSync(DIST, join(stage, "dist"), { recursive: true });
  npm("pkg delete scripts", stage);
  const listing = JSON.parse(npm("pack --dry-run --json", stage).stdout);
  const files: string[] = Object.values(listing)[0].files.map(({ path }) => path);
  for (const file of files) cpSync(join(stage, file), join(installed, file));
  for (const name of Object.keys(PACKAGE.dependencies)) {
    symlinkSync(resolve("node_modules", name), join(home, "node_modules", name), "junction");
  }

  const command = join(installed, PACKAGE.bin.strikegrid);
  const servers: ChildProcess[] = [];
  return {
    home,
    installed,
    files,
    node: (...args: string[]) => spawnSync(process.execPath, args, { cwd: home, encoding: "utf8" }),
    run(...args: string[]) {
      return this.node(command, ...args);
    },
    /** Resolves to what a server has printed, once it is up. */
    async serve(...args: string[]) {
      const server = spawn(process.execPath, [command, ...args], {
        cwd: home,
        stdio: ["ignore", "pipe", "inherit"],
      });
      servers.push(server);
      let printed = "";
      for await (const line of createInterface(server.stdout)) {
        printed += `${line}\n`;
        if (line.includes("Ctrl+C")) return { printed, url: /https?:\/\/localhost:\d+\//.exec(printed)[0] };
      }
      throw new Error(`The server stopped, having printed: ${printed}`);
    },
    async remove() {
      await Promise.all(servers.map((server) => server.kill() && once(server, "exit")));
      rmSync(home, { recursive: true });
    },
  };
}
