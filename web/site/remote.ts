// The package, in a worker that can be ended at any time.

import { type ErrorKind, TreeproofError } from "../package/error.js";
import type * as treeproof from "../package/index.js";

type Calls = Omit<typeof treeproof, "TreeproofError">;

export interface Question {
  id: number;
  name: keyof Calls;
  args: unknown[];
}

export type Reply = { id: number } & (
  | { answer: unknown }
  | { error: { kind: ErrorKind; message: string } }
  | { progress: treeproof.Progress }
  | { note: string }
);

export class Cancelled extends Error {}

export class Remote {
  onProgress?: (progress: treeproof.Progress) => void;
  onNote?: (note: string) => void;
  #worker: Worker | undefined;
  #asked = 0;
  #waiting = new Map<number, { resolve(answer: unknown): void; reject(error: Error): void }>();

  ask<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): ReturnType<Calls[Name]> {
    const question: Question = { id: this.#asked++, name, args };
    return new Promise((resolve, reject) => {
      this.#worker ??= this.#start();
      this.#worker.postMessage(question);
      this.#waiting.set(question.id, { resolve, reject });
    }) as ReturnType<Calls[Name]>;
  }

  /** Stops whatever was asked and is not yet answered. */
  cancel(): void {
    if (this.#waiting.size > 0) this.#end(new Cancelled());
  }

  #start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(data);
    worker.onerror = () =>
      this.#end(new TreeproofError("system", "the page's worker did not start"));
    return worker;
  }

  #end(error: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.values()) reject(error);
    this.#waiting.clear();
  }

  #receive(reply: Reply): void {
    const waiting = this.#waiting.get(reply.id);
    if (!waiting) return;
    if ("progress" in reply) this.onProgress?.(reply.progress);
    else if ("note" in reply) this.onNote?.(reply.note);
    else {
      this.#waiting.delete(reply.id);
      if ("answer" in reply) waiting.resolve(reply.answer);
      else waiting.reject(new TreeproofError(reply.error.kind, reply.error.message));
    }
  }
}
