/** A static file server that only this machine can reach. */
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import {
  createServer as createHttpServer,
  type RequestListener,
  type Server,
  type ServerResponse,
} from "node:http";
import { createServer as createHttpsServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import sirv from "sirv";
import { InputError } from "../src/failure";
import { placeMetadata } from "./manifest";

export interface LocalServer {
  /** With a slash at its end. */
  readonly url: string;
  close(): Promise<void>;
}

/** A page on another site can point a name of its own at this machine. It gets nothing. */
const LOCAL_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const PORT_FAULTS: Readonly<Record<string, string>> = { EADDRINUSE: "in use", EACCES: "not allowed" };

/** Excel on Windows shows no ribbon icon that it may not cache. All else is checked on each use. */
function letIconsBeCached(response: ServerResponse, path: string): void {
  if (/\/assets\/icon-\d+\.png$/.test(path)) response.setHeader("Cache-Control", "public, max-age=86400");
}

async function sendMetadata(folder: string, url: string, response: ServerResponse): Promise<void> {
  const json = await readFile(join(folder, "functions.json"), "utf8").catch(() => undefined);
  if (json === undefined) return void response.writeHead(404).end();
  response.writeHead(200, {
    "Content-Type": "application/json",
    "Cache-Control": "no-cache",
    // Excel on the web reads it from its own origin.
    "Access-Control-Allow-Origin": "*",
  });
  response.end(placeMetadata(json, url));
}

function serveFiles(folder: string, scheme: string): RequestListener {
  const files = sirv(folder, { dev: true, etag: true, extensions: ["html"], setHeaders: letIconsBeCached });
  return (request, response) => {
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (!LOCAL_HOST.test(request.headers.host ?? "")) response.writeHead(403).end();
    else if (request.method !== "GET" && request.method !== "HEAD") response.writeHead(405).end();
    else if (request.url?.split("?")[0] !== "/functions.json") files(request, response);
    else void sendMetadata(folder, `${scheme}://${request.headers.host}/`, response);
  };
}

async function close(server: Server): Promise<void> {
  server.close().closeAllConnections();
  await once(server, "close");
}

/** Port 0 takes any free one. With a `certificate` it serves HTTPS. */
export async function serveFolder(
  folder: string,
  port: number,
  certificate?: ServerOptions,
): Promise<LocalServer> {
  const scheme = certificate ? "https" : "http";
  const listener = serveFiles(folder, scheme);
  const servers: Server[] = [];
  const closeAll = async (): Promise<void> => void (await Promise.all(servers.map(close)));
  // "localhost" can mean either address, and a machine may lack the second.
  for (const address of ["127.0.0.1", "::1"]) {
    const server = certificate ? createHttpsServer(certificate, listener) : createHttpServer(listener);
    try {
      await once(server.listen(port, address), "listening");
      servers.push(server);
      port = (server.address() as AddressInfo).port;
    } catch (error) {
      const fault = PORT_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
      if (!fault && servers.length > 0) break;
      await closeAll();
      throw fault ? new InputError(`Port ${port} is ${fault}. Choose another with --port.`) : error;
    }
  }
  return { url: `${scheme}://localhost:${port}/`, close: closeAll };
}
