/** A static file server that only this machine can reach. */
import { once } from "node:events";
import { createServer as createHttpServer, type RequestListener, type Server } from "node:http";
import { createServer as createHttpsServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { InputError } from "../src/failure";

export interface LocalServer {
  /** With a slash at its end. */
  readonly url: string;
  close(): Promise<void>;
}

/** A page on another site can point a name of its own at this machine. It gets nothing. */
const LOCAL_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const PORT_FAULTS: Readonly<Record<string, string>> = { EADDRINUSE: "in use", EACCES: "not allowed" };

function serveFiles(folder: string): RequestListener {
  const files = sirv(folder, { dev: true, etag: true, extensions: ["html"] });
  return (request, response) => {
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (!LOCAL_HOST.test(request.headers.host ?? "")) response.writeHead(403).end();
    else if (request.method !== "GET" && request.method !== "HEAD") response.writeHead(405).end();
    else {
      // Excel on the web reads functions.json from its own origin.
      if (request.url?.startsWith("/functions.json")) response.setHeader("Access-Control-Allow-Origin", "*");
      files(request, response);
    }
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
  const listener = serveFiles(folder);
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
  return { url: `${certificate ? "https" : "http"}://localhost:${port}/`, close: closeAll };
}
