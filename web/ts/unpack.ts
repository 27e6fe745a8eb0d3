/** Each part of the wasm module is packed with xz. */

import { XzReadableStream } from "xz-decompress";

/** Unpacks a part while it arrives. */
export async function unpack(source: Response | Promise<Response>): Promise<ArrayBuffer> {
  const { url, ok, status, body } = await source;
  if (!ok || !body) throw new Error(`${url} gave status ${status}`);
  return new Response(new XzReadableStream(body)).arrayBuffer();
}
