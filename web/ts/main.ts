/** Loads the wasm module, which draws the page. */

import init, { startPage } from "backstitch-wasm";
import { XzReadableStream } from "xz-decompress";

/** Unpacks the module while it arrives. */
async function download(): Promise<ArrayBuffer> {
  const { url, ok, status, body } = await fetch(new URL("backstitch.wasm.xz", import.meta.url));
  if (!ok || !body) throw new Error(`${url} gave status ${status}`);
  return new Response(new XzReadableStream(body)).arrayBuffer();
}

const root = document.querySelector("#app");
try {
  await init({ module_or_path: download() });
  startPage(root);
} catch (error) {
  const advice = "Check the connection and reload. It needs a browser with WebAssembly.";
  root?.querySelector(".loading")?.replaceChildren(`Backstitch could not start. ${advice}`);
  console.error(error);
}
