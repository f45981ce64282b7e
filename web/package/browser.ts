// What a browser or a worker provides. `node.ts` is its twin.

import type { FileSystem } from "./files.js";

export const disk: FileSystem = { length: () => undefined, read: () => undefined };

export async function compileModule(url: URL): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Compiling during the download needs this type, which not every server gives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
