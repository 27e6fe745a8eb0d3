/** Sends graphs to Graphviz's worker, one at a time, and replaces a worker that fails or stalls. */

const PATIENCE_MS = 20_000;

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** The layout of a graph in Graphviz's `plain` format, or null if there is none to be had. */
export function layOut(dot: string): Promise<string | null> {
  const result = queue.then((): Promise<string | null> => ask(dot));
  queue = result;
  return result;
}

async function ask(dot: string): Promise<string | null> {
  // The first answer waits for the download, however slow the network is.
  const hasStarted = worker !== undefined;
  const graphviz = (worker ??= new Worker(new URL("layout-worker.js", import.meta.url), {
    type: "module",
  }));
  const listening = new AbortController();
  const { signal } = listening;
  let timer: number | undefined;
  const plain = await new Promise<string | null>((resolve): void => {
    graphviz.addEventListener("message", ({ data }): void => resolve(data), { signal });
    graphviz.addEventListener("error", (): void => resolve(null), { signal });
    if (hasStarted) timer = setTimeout(resolve, PATIENCE_MS, null);
    graphviz.postMessage(dot);
  });
  clearTimeout(timer);
  listening.abort();
  if (plain === null) {
    graphviz.terminate();
    worker = undefined;
  }
  return plain;
}
