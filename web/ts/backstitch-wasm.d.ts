/** The exports of the `backstitch-web` crate. The build points this name at its bindings. */
declare module "backstitch-wasm" {
  export default function init(options: { module_or_path: Promise<ArrayBuffer> }): Promise<unknown>;
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export function startPage(root: unknown): void;
  export function answer(request: Uint8Array): Promise<boolean> | undefined;
}
