/** The build puts this in the place of `WebAssembly.instantiateStreaming`, which cannot unpack a part. */

import { unpack } from "./unpack.js";

async function instantiate(
  source: Response | Promise<Response>,
  imports: WebAssembly.Imports,
): Promise<WebAssembly.WebAssemblyInstantiatedSource> {
  const module = await WebAssembly.compile(await unpack(source));
  return { module, instance: await WebAssembly.instantiate(module, imports) };
}

export { instantiate as "WebAssembly.instantiateStreaming" };
