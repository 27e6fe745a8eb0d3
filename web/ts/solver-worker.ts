/** The solver's thread. Its first message is the compiled module; the rest are requests. */

import { answer, initSync } from "backstitch-wasm";

let hasFailed = false;

self.addEventListener(
  "message",
  ({ data }: MessageEvent<WebAssembly.Module | Uint8Array>): void => {
    if (hasFailed) return;
    try {
      if (data instanceof Uint8Array) answer(data);
      else initSync({ module: data });
    } catch (error) {
      // After a trap the module's memory cannot be trusted. A string tells the page to replace us.
      hasFailed = true;
      self.postMessage(String(error));
    }
  },
);
