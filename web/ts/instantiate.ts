/**
 * The build puts this in the place of `WebAssembly.instantiateStreaming`, which refuses a module
 * from a server that does not know the type of `.wasm` files.
 */

async function instantiate(
  source: Response | Promise<Response>,
  imports: WebAssembly.Imports,
): Promise<WebAssembly.WebAssemblyInstantiatedSource> {
  const response = await source;
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  const module =
    response.headers.get("Content-Type") === "application/wasm"
      ? await WebAssembly.compileStreaming(response)
      : await WebAssembly.compile(await response.arrayBuffer());
  return { module, instance: await WebAssembly.instantiate(module, imports) };
}

export { instantiate as "WebAssembly.instantiateStreaming" };
