// The package. `verify`, `inspect` and `check` fetch the verifier's module, and the rest the prover's.

import * as prover from "./generated/prover.js";
import * as verifier from "./generated/verifier.js";
import { caller, type Glue } from "./module.js";
import { type Name, proofBytes } from "./options.js";
import type * as T from "./types.js";

export { type ErrorKind, TreeproofError } from "./error.js";
export type * from "./types.js";

// Bundlers know an asset by this spelling of its address.
const askVerifier = caller(
  verifier as Glue,
  () => new URL("./verifier.wasm", import.meta.url),
  false,
);
const askProver = caller(prover as Glue, () => new URL("./prover.wasm", import.meta.url), true);

const JOB: Name[] = ["program", "args", "plain", "onProgress"];
const PROOF_JOB: Name[] = [...JOB, "context", "pad", "commitResult"];

/** Resolves to the statement if the proof is valid and proves exactly this claim, and else throws. */
export async function verify(
  proof: Uint8Array | ArrayBuffer,
  claim: T.Claim,
): Promise<T.Statement> {
  const bytes = proofBytes(proof);
  const names: Name[] = ["program", "args", "result", "context", "version"];
  return askVerifier((request) => verifier.verify(request, bytes), claim, names);
}

/** What a valid proof proves. Its prover chose all of that, so decide nothing by it: use `verify`. */
export async function inspect(proof: Uint8Array | ArrayBuffer): Promise<T.Statement> {
  const bytes = proofBytes(proof);
  return askVerifier((request) => verifier.inspect(request, bytes), {}, []);
}

/** Throws a program's first mistake, and runs nothing. Only a declared program has an interface. */
export function check(program: T.Program): Promise<T.Interface | null> {
  return askVerifier(verifier.check, program, ["program"]);
}

/** The program's tree in a format, by default `dag`. With `svg` it is drawn. */
export function compile(program: T.Program & { format?: string | undefined }): Promise<T.Compiled> {
  return askProver(prover.compile, program, ["program", "format"]);
}

/** Finds the result, and proves nothing. */
export function run(job: T.RunJob): Promise<T.Evaluation> {
  return askProver(prover.run, job, [...JOB, "format", "onNote"]);
}

/** Draws a short run's derivation as SVG. It shows every value, the secret ones too. */
export function trace(job: T.Job): Promise<string> {
  return askProver(prover.trace, job, JOB);
}

/** What a proof would show and take, without making it. */
export function stats(job: T.ProofJob): Promise<T.Plan> {
  return askProver(prover.stats, job, PROOF_JOB);
}

/** Makes a proof. That holds the thread for seconds or more, so a page calls it in a worker. */
export function prove(job: T.ProofJob): Promise<T.Proved> {
  return askProver(prover.prove, job, PROOF_JOB);
}

/** Commits to a value, with fresh randomness. */
export function commit(secret: T.Secret): Promise<T.Committed> {
  return askProver(prover.commit, secret, ["value", "type", "program", "input"]);
}
