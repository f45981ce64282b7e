// Refuses an option that is misspelt or of the wrong type, since a claim without it is another claim.

import { TreeproofError } from "./error.js";
import type { Claim, ProofJob, RunJob, Secret } from "./types.js";

export type Options = Partial<Claim & RunJob & ProofJob> & Partial<Secret>;
export type Name = keyof Options;

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === "string" && !/\p{Surrogate}/u.test(value);

/** Also for one from another realm, which `instanceof` would not know. */
function hasTag(value: unknown, tag: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

function isRecordOf(test: Test): Test {
  return (value) => hasTag(value, "Object") && Object.values(value as object).every(test);
}

const TEXT: [string, Test] = ["a string", isText];
const FLAG: [string, Test] = ["true or false", (value) => typeof value === "boolean"];
const CALLBACK: [string, Test] = ["a function", (value) => typeof value === "function"];
const COUNT: [string, Test] = [
  "a whole number",
  (value) => Number.isSafeInteger(value) && (value as number) >= 0,
];

const EXPECTED: Record<Name, [string, Test]> = {
  args: [
    "an array or an object of strings",
    (value) => (Array.isArray(value) ? [...value].every(isText) : isRecordOf(isText)(value)),
  ],
  commitResult: FLAG,
  context: TEXT,
  files: [
    "an object of strings and Uint8Arrays",
    isRecordOf((value) => isText(value) || hasTag(value, "Uint8Array")),
  ],
  format: TEXT,
  input: TEXT,
  maxMemory: COUNT,
  maxSteps: COUNT,
  onNote: CALLBACK,
  onProgress: CALLBACK,
  pad: COUNT,
  plain: FLAG,
  program: TEXT,
  reading: ["an object of strings", isRecordOf(isText)],
  result: TEXT,
  rules: ['"original" or "triage"', (value) => value === "original" || value === "triage"],
  type: TEXT,
  value: TEXT,
  version: COUNT,
};

const SETTINGS: Name[] = ["rules", "files", "reading", "maxSteps", "maxMemory"];

/** The options as a module reads them, if they are settings or among `names`. */
export function request(options: Options, names: Name[]): string {
  if (!hasTag(options, "Object"))
    throw new TreeproofError("input", "expected an object of options");
  const known = [...names, ...SETTINGS];
  const stray = Object.keys(options).find((name) => !known.includes(name as Name));
  if (stray !== undefined) {
    throw new TreeproofError("input", `there is no option ${stray}; there are ${known.join(", ")}`);
  }
  const fields: Record<string, unknown> = {};
  for (const name of known) {
    const [expected, test] = EXPECTED[name];
    if (options[name] !== undefined && !test(options[name])) {
      throw new TreeproofError("input", `\`${name}\` must be ${expected}`);
    }
    if (name !== "files") fields[name] = options[name];
  }
  if (options.args && !Array.isArray(options.args)) {
    const entries = Object.entries(options.args);
    if (!entries.every(([name]) => /^[\p{L}\p{N}_']+$/u.test(name))) {
      throw new TreeproofError("input", "a key of `args` is not the name of an input");
    }
    fields.args = entries.map(([name, value]) => `${name}=${value}`);
    fields.areNamed = entries.length > 0;
  }
  return JSON.stringify(fields);
}

export function proofBytes(proof: Uint8Array | ArrayBuffer): Uint8Array {
  if (hasTag(proof, "Uint8Array")) return proof as Uint8Array;
  if (hasTag(proof, "ArrayBuffer")) return new Uint8Array(proof);
  throw new TreeproofError("input", "a proof is a Uint8Array or an ArrayBuffer");
}
