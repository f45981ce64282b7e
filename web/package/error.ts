/**
 * - `rejected`: a proof is invalid, or of another statement.
 * - `input`: a source, a value or an option is wrong.
 * - `failed`: the run failed, as at an assertion, and so has no proof.
 * - `memory`: the work needs more memory than it may have, or than the platform gave.
 * - `limit`: it is past another limit, such as that on steps.
 * - `system`: a file, randomness or the module itself could not be had.
 */
export type ErrorKind = "rejected" | "input" | "failed" | "memory" | "limit" | "system";

/** Why something could not be done. Its message quotes no secret. */
export class TreeproofError extends Error {
  override readonly name: string = "TreeproofError";
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
  }
}
