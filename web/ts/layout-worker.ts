/** Graphviz's thread: DOT in, coordinates in Graphviz's `plain` format out, or null. */

import { instance } from "@viz-js/viz";

const graphviz = instance();

self.addEventListener("message", async ({ data }: MessageEvent<string>): Promise<void> => {
  try {
    self.postMessage((await graphviz).renderString(data, { format: "plain" }));
  } catch {
    self.postMessage(null);
  }
});
