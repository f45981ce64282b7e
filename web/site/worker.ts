// Calls the package off the page's thread. `remote.ts` is the other end.

import type * as treeproof from "../package/index.js";
import {
  check,
  commit,
  compile,
  inspect,
  prove,
  run,
  stats,
  trace,
  verify,
} from "../package/index.js";
import type { Question, Reply } from "./remote.js";

const calls = { check, commit, compile, inspect, prove, run, stats, trace, verify };

function reply(message: Reply): void {
  postMessage(message);
}

addEventListener("message", async ({ data: { id, name, args } }: MessageEvent<Question>) => {
  const job = args[0] as treeproof.RunJob;
  if (["run", "trace", "stats", "prove"].includes(name)) {
    job.onProgress = (progress) => reply({ id, progress });
  }
  if (name === "run") job.onNote = (note) => reply({ id, note });
  try {
    reply({ id, answer: await Reflect.apply(calls[name], undefined, args) });
  } catch (error) {
    const { kind = "system", message } = error as treeproof.TreeproofError;
    reply({ id, error: { kind, message } });
  }
});
