// What the modules import: see `src/host.rs`. A call is synchronous, so there is one at a time.

import type { FileSystem } from "./files.js";
import type { Progress } from "./types.js";

export interface Call {
  files: FileSystem;
  onProgress: ((progress: Progress) => void) | undefined;
  onNote: ((note: string) => void) | undefined;
  delivered: Record<string, Uint8Array>;
  panic?: string;
}

let current: Call | undefined;

export function during<T>(call: Call, work: () => T): T {
  current = call;
  try {
    return work();
  } finally {
    current = undefined;
  }
}

export function fileLength(path: string): number | undefined {
  return current?.files.length(path);
}

export function readFile(path: string): Uint8Array | undefined {
  return current?.files.read(path);
}

export function composed(text: string): string {
  return text.normalize("NFC");
}

export function panicked(message: string): void {
  if (current) current.panic = message;
}

export function deliver(name: string, bytes: Uint8Array): void {
  // These are a view of the module's memory.
  if (current) current.delivered[name] = bytes.slice();
}

export function progress(json: string): void {
  current?.onProgress?.(JSON.parse(json));
}

export function note(text: string): void {
  current?.onNote?.(text);
}
