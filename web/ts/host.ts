/** What the Rust side asks of JavaScript. `web/src/browser/host.rs` declares the same functions. */

import type { Editor } from "./editor.js";

export { layOut } from "./layout.js";

export function spawnSolver(module: WebAssembly.Module): Worker {
  const worker = new Worker(new URL("solver-worker.js", import.meta.url), { type: "module" });
  worker.postMessage(module);
  return worker;
}

export async function loadEditor(parent: Element, onEdit: (text: string) => void): Promise<Editor> {
  const { Editor: Loaded } = await import("./editor.js");
  return new Loaded(parent, onEdit);
}

export async function copy(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
}

export function download(name: string, content: string | Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout((): void => URL.revokeObjectURL(link.href), 60_000);
}

export async function downloadAsPng(name: string, svg: string): Promise<void> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  // Three pixels to a point suit print. Some browsers refuse a canvas past 4096 pixels a side.
  const scale = Math.min(3, 4096 / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(name, await canvas.convertToBlob());
}

let fittings: number = 0;

/**
 * Says that something has been fitted to its room. That may change the room of something else, which the
 * browser reports with the next frame, or once a font has arrived. So the stage is busy until a frame
 * has been painted with every font and no new fitting.
 */
export function markUnsettled(): void {
  const own: number = ++fittings;
  const stage: Element | null = document.querySelector(".stage");
  stage?.setAttribute("aria-busy", "true");
  const afterPaint = (): void => {
    if (own !== fittings) return;
    if (document.fonts.status === "loading") void document.fonts.ready.then(markUnsettled);
    else stage?.removeAttribute("aria-busy");
  };
  requestAnimationFrame((): void => void setTimeout(afterPaint));
}

export function setFullScreen(isOn: boolean): void {
  // Where full screen is refused or missing, as on an iPhone, present mode fills the window.
  if (!document.fullscreenEnabled || isOn === Boolean(document.fullscreenElement)) return;
  const change = isOn ? document.documentElement.requestFullscreen() : document.exitFullscreen();
  change.catch((): void => {});
}

export async function keepForOfflineUse(): Promise<void> {
  const workers = navigator.serviceWorker;
  const sayRelease = (): void => workers.controller?.postMessage(import.meta.url);
  workers.addEventListener("controllerchange", sayRelease);
  sayRelease();
  await workers.register("service-worker.js");
}

export function describeTime(milliseconds: number): string {
  return new Date(milliseconds).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
}

export function noticesAddress(): string {
  return new URL("notices.txt", import.meta.url).href;
}
