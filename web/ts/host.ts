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
