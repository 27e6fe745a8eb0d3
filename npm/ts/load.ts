/** Loads the wasm module, once. */

import init from "backstitch-bindings";

let loaded: Promise<unknown> | undefined;

async function fetchModule(address?: string | URL): Promise<unknown> {
  // Bundlers recognise this very form of `new URL`, and copy the file.
  const url = address
    ? new URL(address, import.meta.url)
    : new URL("./backstitch.wasm", import.meta.url);
  if (url.protocol !== "file:") return init({ module_or_path: url });
  // Not an import, which a bundler for browsers would try to follow.
  return init({ module_or_path: process.getBuiltinModule("fs").readFileSync(url) });
}

/** After a failure, the next call tries again. */
export function load(address?: string | URL): Promise<unknown> {
  return (loaded ??= fetchModule(address).catch((error: unknown): never => {
    loaded = undefined;
    throw error;
  }));
}
