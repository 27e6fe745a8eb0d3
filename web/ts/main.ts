/** Loads the wasm module, which draws the page. */

import init, { startPage } from "backstitch-wasm";

import { unpack } from "./unpack.js";

const root = document.querySelector("#app");
try {
  const module = unpack(fetch(new URL("backstitch.wasm.xz", import.meta.url)));
  await init({ module_or_path: module });
  startPage(root);
} catch (error) {
  const advice = "Check the connection and reload. It needs a browser with WebAssembly.";
  root?.querySelector(".loading")?.replaceChildren(`Backstitch could not start. ${advice}`);
  console.error(error);
}
