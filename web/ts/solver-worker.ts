/** The solver's thread. Its first message is the compiled module; the rest are requests. */

import { answer, initSync } from "backstitch-wasm";

type Message = WebAssembly.Module | Uint8Array;

let hasFailed = false;
/** A request may wait for a download, and those after it must not overtake it. */
let queue: Promise<void> = Promise.resolve();

async function receive(message: Message): Promise<void> {
  if (hasFailed) return;
  try {
    if (!(message instanceof Uint8Array)) initSync({ module: message });
    else if (await answer(message)) await receive(message);
  } catch (error) {
    // After a trap the module's memory cannot be trusted. A string tells the page to replace us.
    hasFailed = true;
    self.postMessage(String(error));
  }
}

self.addEventListener("message", ({ data }: MessageEvent<Message>): void => {
  queue = queue.then((): Promise<void> => receive(data));
});
