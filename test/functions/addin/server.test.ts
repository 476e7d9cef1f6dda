import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type IncomingMessage, request, type RequestOptions, Server } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { LOCAL_URL } from "../../../cli/manifest";
import { type LocalServer, serveFolder } from "../../../cli/server";

const ICONS = readFileSync("manifest.xml", "utf8").match(/\/assets\/[^"]*/g);
const home = mkdtempSync(join(tmpdir(), "strikegrid-test-"));
let server: LocalServer;
let addresses: unknown[];

/** Unlike `fetch`, it sends the path as it is. */
async function ask(path: string, options: RequestOptions = {}) {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(server.url, { path, ...options }, resolve)
      .on("error", reject)
      .end();
  });
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

beforeAll(async () => {
  for (const folder of ["site", "site/assets", "site-private"]) mkdirSync(join(home, folder));
  for (const file of ["site/index.html", "outside.txt", "site-private/outside.txt"]) {
    writeFileSync(join(home, file), file);
  }
  for (const icon of ICONS) writeFileSync(join(home, "site", icon), "");
  writeFileSync(
    join(home, "site/functions.json"),
    JSON.stringify({ helpUrl: `${LOCAL_URL}help.html#fdprice` }),
  );
  const listen = vi.spyOn(Server.prototype, "listen");
  server = await serveFolder(join(home, "site"), 0);
  addresses = listen.mock.calls.map(([, address]) => address);
});
afterAll(async () => {
  await server.close();
  rmSync(home, { recursive: true });
});

it("listens on the loopback addresses only", () => {
  expect(addresses).toEqual(["127.0.0.1", "::1"]);
});

it("serves its folder, and lets other origins read functions.json alone", async () => {
  const [page, metadata] = [await ask("/"), await ask("/functions.json")];
  expect([page.body, page.headers["access-control-allow-origin"]]).toEqual(["site/index.html", undefined]);
  expect(metadata.headers["access-control-allow-origin"]).toBe("*");
});

it("lets Excel cache every picture of the manifest, and nothing that a build changes", async () => {
  expect(ICONS.length).toBeGreaterThan(3);
  for (const icon of ICONS) expect((await ask(icon)).headers["cache-control"]).toBe("public, max-age=86400");
  for (const path of ["/", "/functions.json"])
    expect((await ask(path)).headers["cache-control"]).toBe("no-cache");
});

it("points each function's help at itself", async () => {
  expect(JSON.parse((await ask("/functions.json?v=1")).body).helpUrl).toBe(`${server.url}help.html#fdprice`);
});

it.each([
  "/../outside.txt",
  "/%2e%2e/outside.txt",
  "/..%2foutside.txt",
  "/..%5coutside.txt",
  "/../site-private/outside.txt",
  "/%00",
  "/%",
  "//",
])("serves nothing outside its folder for %s, and goes on serving", async (path) => {
  expect((await ask(path)).body).not.toContain("outside.txt");
  expect((await ask("/")).status).toBe(200);
});

it("refuses a request for another host's name, and any that would write", async () => {
  expect((await ask("/", { headers: { host: "example.com" } })).status).toBe(403);
  expect((await ask("/", { method: "PUT" })).status).toBe(405);
});
