// A WebAssembly module that is fetched when it is first called, and outlives its traps.

import { compileModule, disk } from "#platform";
import { TreeproofError } from "./error.js";
import { inMemory } from "./files.js";
import { type Call, during } from "./host.js";
import { type Name, type Options, request } from "./options.js";

/** What wasm-bindgen writes for every module. */
export interface Glue {
  default(source: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  __wbg_reset_state(): void;
}

/** Its answer, with the files that it made. */
export type Caller = <T>(
  entry: (request: string) => string,
  options: Options,
  names: Name[],
) => Promise<T>;

/**
 * A module's memory never shrinks. With `isSingleUse` each call leaves a new instance, so that
 * what it took, and the secrets in there, go to the garbage collector.
 */
export function caller(glue: Glue, url: () => URL, isSingleUse: boolean): Caller {
  let loading: Promise<unknown> | undefined;
  let isSpent = false;

  async function load(): Promise<unknown> {
    try {
      return await glue.default({ module_or_path: await compileModule(url()) });
    } catch (cause) {
      loading = undefined;
      if (cause instanceof RangeError) throw outOfMemory(cause);
      throw new TreeproofError("system", `cannot load ${url()}: ${cause}`, { cause });
    }
  }

  function renew(): void {
    try {
      if (isSpent) glue.__wbg_reset_state();
      isSpent = false;
    } catch {
      // There is no room yet for another instance, and the next call tries again.
    }
  }

  return async (entry, options, names) => {
    const json = request(options, names);
    const { files, onProgress, onNote } = options;
    const call: Call = { files: files ? inMemory(files) : disk, onProgress, onNote, delivered: {} };
    loading ??= load();
    await loading;
    renew();
    if (isSpent) throw outOfMemory(undefined);
    isSpent = isSingleUse;
    try {
      const answer = JSON.parse(during(call, () => entry(json)));
      return Object.keys(call.delivered).length > 0 ? { ...answer, ...call.delivered } : answer;
    } catch (thrown) {
      if (typeof thrown === "string" && thrown.startsWith('{"kind":')) {
        const { kind, message } = JSON.parse(thrown);
        throw new TreeproofError(kind, message);
      }
      isSpent = true;
      throw explained(thrown, call.panic);
    } finally {
      renew();
    }
  };
}

function outOfMemory(cause: unknown): TreeproofError {
  const advice = "a lower maxMemory proves in smaller segments, and the command has more room";
  return new TreeproofError("memory", `out of memory: ${advice}`, { cause });
}

/** Rust traps with no panic only when an allocation fails. What a callback threw is left alone. */
function explained(cause: unknown, panic: string | undefined): unknown {
  if (!(cause instanceof Error)) return cause;
  const isTrap = cause instanceof WebAssembly.RuntimeError;
  if (panic !== undefined) {
    if (panic.includes("capacity overflow")) return outOfMemory(cause);
    return new TreeproofError("system", `a fault in treeproof: ${panic}`, { cause });
  }
  if (isTrap && /unreachable/i.test(cause.message)) return outOfMemory(cause);
  if (/call stack|too much recursion/i.test(cause.message)) {
    return new TreeproofError("limit", "the input nests too deeply for this platform", { cause });
  }
  return isTrap ? new TreeproofError("system", `a fault in treeproof: ${cause}`, { cause }) : cause;
}
