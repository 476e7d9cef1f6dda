/** The two local servers: the playground's over HTTP, and the add-in's over HTTPS. */
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import type { ServerOptions } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createSecureContext } from "node:tls";
import { InputError } from "../src/failure";
import { LOCAL_URL, placeManifest } from "./manifest";
import { type LocalServer, serveFolder } from "./server";

/** The paths of the built site and of manifest.xml. */
export interface Product {
  readonly site: string;
  readonly manifest: string;
}

export interface PlaygroundOptions {
  readonly port: number;
  readonly open: boolean;
}

export interface AddInOptions {
  readonly port: number;
  readonly cert?: string;
  readonly key?: string;
}

/** The browser keeps the workbook by address, so the port stays the same from run to run. */
export const PLAYGROUND_PORT = 3100;

export function readPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InputError(`--port is "${text}". Give a whole number up to 65535, or 0 for any free port.`);
}

export async function servePlayground({ site }: Product, options: PlaygroundOptions): Promise<LocalServer> {
  const server = await serveFolder(site, options.port);
  console.log(`The playground is at ${server.url}\nPress Ctrl+C to stop.`);
  if (options.open) {
    const { default: open } = await import("open");
    const advise = (): void => console.log("No browser could be opened. Open that address in one.");
    await open(server.url).then((browser) => browser.on("error", advise), advise);
  }
  return server;
}

/** Without files of the user's own, Microsoft's tool makes a certificate and asks the system to trust it. */
async function loadCertificate({ cert, key }: AddInOptions): Promise<ServerOptions> {
  if (!cert !== !key) throw new InputError("Give --cert and --key together.");
  try {
    if (!cert || !key) return await (await import("office-addin-dev-certs")).getHttpsServerOptions();
    const pair = { cert: readFileSync(cert), key: readFileSync(key) };
    createSecureContext(pair);
    return pair;
  } catch (error) {
    throw new InputError(
      `There is no certificate to serve HTTPS with: ${(error as Error).message}\n` +
        "Give the PEM files of a trusted certificate for localhost with --cert and --key.",
    );
  }
}

function manifestFor(url: string, manifest: string): string {
  if (url === LOCAL_URL) return manifest;
  const copy = join(mkdtempSync(join(tmpdir(), "strikegrid-")), "manifest.xml");
  writeFileSync(copy, placeManifest(readFileSync(manifest, "utf8"), { url }));
  return copy;
}

export async function serveAddIn(
  product: Product,
  options: AddInOptions,
): Promise<LocalServer & { manifest: string }> {
  const server = await serveFolder(product.site, options.port, await loadCertificate(options));
  const manifest = manifestFor(server.url, product.manifest);
  console.log(`The add-in is at ${server.url}taskpane.html
The manifest to side-load is ${manifest}
Press Ctrl+C to stop.`);
  return { ...server, manifest };
}
