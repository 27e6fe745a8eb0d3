/**
 * Keeps one whole release for offline use.
 *
 * The page itself comes from the network when that answers promptly, so a reload shows a new
 * release at once. Assets never change under their address, so they come from a cache.
 */

declare const self: ServiceWorkerGlobalScope;
/** The directory of this release's assets, and their names. The build fills both in. */
declare const RELEASE: string;
declare const ASSETS: string[];

const PATIENCE_MS = 2000;
// Other copies of the site may share this origin, and so its caches.
const prefix = `backstitch ${self.registration.scope} `;
const cacheName = prefix + RELEASE;

async function install(): Promise<void> {
  const page = await fetch("index.html", { cache: "no-cache" });
  const html = await page.text();
  if (!html.includes(RELEASE)) throw new Error("the server is between two releases");
  const cache = await caches.open(cacheName);
  await cache.addAll(ASSETS.map((name): string => RELEASE + name));
  await cache.put("index.html", new Response(html, { headers: { "Content-Type": "text/html" } }));
  await self.skipWaiting();
}

/** Drops earlier releases, unless another window may still be running one. */
async function prune(): Promise<void> {
  const windows = await self.clients.matchAll({ includeUncontrolled: true });
  if (windows.filter(({ url }): boolean => url.startsWith(self.registration.scope)).length > 1)
    return;
  const names = await caches.keys(); // Oldest first.
  const earlier = names.slice(0, Math.max(0, names.indexOf(cacheName)));
  await Promise.all(
    earlier
      .filter((name): boolean => name.startsWith(prefix))
      .map((name): Promise<boolean> => caches.delete(name)),
  );
}

async function servePage(request: Request): Promise<Response> {
  const kept = await caches.match("index.html", { cacheName });
  if (!kept) return fetch(request);
  const fresh = await Promise.race([
    fetch(request, { cache: "no-cache" }).catch((): undefined => undefined),
    new Promise<undefined>((resolve): number => setTimeout(resolve, PATIENCE_MS)),
  ]);
  return fresh?.ok || fresh?.type === "opaqueredirect" ? fresh : kept;
}

async function serveAsset(request: Request): Promise<Response> {
  return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event): void => event.waitUntil(install()));
self.addEventListener("activate", (event): void => event.waitUntil(self.clients.claim()));

// A page says which release it runs.
self.addEventListener("message", (event): void => {
  if (String(event.data).includes(RELEASE)) event.waitUntil(prune());
});

self.addEventListener("fetch", (event): void => {
  const path = event.request.url.replace(self.registration.scope, "").replace(/[?#].*/, "");
  if (path === "" || path === "index.html") event.respondWith(servePage(event.request));
  else if (path.startsWith("assets/")) event.respondWith(serveAsset(event.request));
});
