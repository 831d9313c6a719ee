// Serves the explorer from memory, to this machine alone. It reads no file and computes nothing.
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { extname } from "node:path";
import { errorCode, reasonOf } from "../io/system-error.js";
import { InputError } from "../model/errors.js";
import { PAGE, type Site } from "./explorer-site.js";

const LOOPBACK = "127.0.0.1";
/** The same from run to run, so that links keep working. */
export const USUAL_PORT = 8628;

/** A web site can point its own name at the loopback address, and must not be able to read the model that way. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const MEDIA_TYPES = new Map([
  [".html", "text/html"],
  [".js", "text/javascript"],
  [".css", "text/css"],
]);

function answer(site: Site, { method, url = "/", headers }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, body: string, type = "text/plain"): void => {
    response.writeHead(status, { "content-type": `${type}; charset=utf-8`, "cache-control": "no-store" }).end(body);
  };
  const name = url.split("?", 1)[0].slice(1) || PAGE;
  const file = site.get(name);
  if (!LOCAL_HOST.test(headers.host ?? "")) send(403, `This page is served only as ${LOOPBACK} or localhost.\n`);
  else if (method !== "GET" && method !== "HEAD") send(405, "Only GET and HEAD are served.\n");
  else if (file === undefined) send(404, "There is no such file.\n");
  else send(200, file, MEDIA_TYPES.get(extname(name)));
}

/** Without `port` it takes the usual one or, if that is in use, any that is free. */
export async function serveSite(site: Site, port?: number): Promise<Server> {
  const server = createServer((request, response) => answer(site, request, response));
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
    return server;
  } catch (error) {
    if (port === undefined) return serveSite(site, 0);
    const reason = errorCode(error) === "EADDRINUSE" ? "it is in use; --port 0 takes a free one" : reasonOf(error);
    throw new InputError(`cannot listen on port ${port}: ${reason}`);
  }
}
