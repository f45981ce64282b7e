// The files that a call may name.

import type { Settings } from "./types.js";

/** Each gives nothing where there is no such file. */
export interface FileSystem {
  length(path: string): number | undefined;
  read(path: string): Uint8Array | undefined;
}

export function inMemory(files: NonNullable<Settings["files"]>): FileSystem {
  const contents = new Map<string, Uint8Array>();
  for (const [path, content] of Object.entries(files)) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    contents.set(path.replace(/^(\.\/)+/, ""), bytes);
  }
  return { length: (path) => contents.get(path)?.length, read: (path) => contents.get(path) };
}
