/** Loads the wasm module, which draws the page. */

import init, { startPage } from "backstitch-wasm";

const root = document.querySelector("#app");
try {
  await init({ module_or_path: new URL("backstitch.wasm", import.meta.url) });
  startPage(root);
} catch (error) {
  const advice = "Check the connection and reload. It needs a browser with WebAssembly.";
  root?.querySelector(".loading")?.replaceChildren(`Backstitch could not start. ${advice}`);
  console.error(error);
}
