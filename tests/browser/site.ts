/** The built site on a plain file server, under a sub-path, and a Chromium to visit it with. */

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

import { chromium } from "playwright-core";

const SUB_PATH = "/course/week-3/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Serves `site.root`, which a test may point at another release. `site.served` lists the files sent. */
export async function serve(root = "dist", headers = {}) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, site.url).pathname;
    const name = path.slice(SUB_PATH.length) || "index.html";
    const body =
      path.startsWith(SUB_PATH) && (await readFile(join(site.root, name)).catch(() => false));
    if (!body) return void response.writeHead(404).end();
    site.served.push(name);
    response.writeHead(200, {
      ...headers,
      "Content-Type": TYPES[extname(name)] ?? "application/octet-stream",
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const site = {
    root,
    served: [],
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  return site;
}

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-gpu", "--disable-quic"],
  });
}
