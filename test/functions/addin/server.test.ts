import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type IncomingMessage, request, type RequestOptions, Server } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { type LocalServer, serveFolder } from "../../../cli/server";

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
  for (const folder of ["site", "site-private"]) mkdirSync(join(home, folder));
  for (const file of ["site/index.html", "site/functions.json", "outside.txt", "site-private/outside.txt"]) {
    writeFileSync(join(home, file), file);
  }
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
