// What Node provides. `browser.ts` is its twin.

import { readFileSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import type { FileSystem } from "./files.js";

function length(path: string): number | undefined {
  try {
    const status = statSync(path);
    return status.isFile() ? status.size : undefined;
  } catch {
    return undefined;
  }
}

/** Regular files alone, since a device or a pipe may never end. */
export const disk: FileSystem = {
  length,
  read: (path) => (length(path) === undefined ? undefined : readFileSync(path)),
};

export async function compileModule(url: URL): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(url));
}
