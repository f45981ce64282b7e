/** A rule set. A tree does not say which one it was written for. */
export type Rules = "original" | "triage";

/** What every call takes. */
export interface Settings {
  /** By default those that a source declares or a commitment records, or else `original`. */
  rules?: Rules | undefined;
  /**
   * The files that values may name, by their paths. Without this a browser has none, and Node
   * reads the disk, as the command does.
   */
  files?: Record<string, Uint8Array | string> | undefined;
  /** Settles ambiguous data, by the names of the command's options: `{ "date-order": "dmy" }`. */
  reading?: Record<string, string> | undefined;
  /** By default 100 million. */
  maxSteps?: number | undefined;
  /** In bytes, and by default 2 GiB. WebAssembly can address 4. */
  maxMemory?: number | undefined;
}

/** A program, as the command line spells it: `expr:SOURCE`, or the path of a file. */
export interface Program extends Settings {
  program: string;
}

/** The arguments in order, or a declared program's inputs as `NAME=VALUE` or by name. */
export type Arguments = readonly string[] | Record<string, string>;

/** What a proof must prove. Nothing that is left out is left to the prover. */
export interface Claim extends Program {
  /** The word `secret` stands for a secret. Without this there must be no arguments. */
  args?: Arguments | undefined;
  /** Only a declared program can do without one. */
  result?: string | undefined;
  /** Without this the proof must be bound to none. */
  context?: string | undefined;
  /** Requires this format version. Without it, an untyped source is compiled for the proof's. */
  version?: number | undefined;
}

/** A program and its arguments. */
export interface Job extends Program {
  /** Unless the program declares its inputs, a secret is spelled `secret:VALUE`. */
  args?: Arguments | undefined;
  /** Whether to use the five rules alone, with no jets. */
  plain?: boolean | undefined;
  /** If this throws, the work stops with that error. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

export interface RunJob extends Job {
  /** The format of the result's `value`, such as `nat`, `dag` or `svg`. */
  format?: string | undefined;
  /** Takes each `note` of the program, which may hold secrets. */
  onNote?: ((note: string) => void) | undefined;
}

export interface ProofJob extends Job {
  /** Binds the proof to this text, such as a nonce or a site's name. */
  context?: string | undefined;
  /** Gives the proof the size class of this many rows, which hides how long the run was. */
  pad?: number | undefined;
  /** Whether to hide the result behind a commitment. */
  commitResult?: boolean | undefined;
}

/** A value to commit to. One that a declared program is to take must be read by its type. */
export interface Secret extends Settings {
  value: string;
  /** Such as `List { name : String, salary : Nat }`. */
  type?: string | undefined;
  /** In place of `type`: a declared program, and the name of the input that the value is for. */
  program?: string;
  input?: string;
}

/** While evaluating, the steps so far. While proving, the share that is done, from 0 to 1. */
export interface Progress {
  phase: string;
  steps?: number;
  done?: number;
}

/** What a statement shows of its program, of an argument or of its result. */
export interface Shown {
  kind: "public" | "secret" | "committed";
  /** One line for people. If it is cut short, it ends in a hash of the whole. */
  text: string;
  /** Of a public program, or of a commitment. */
  id?: string;
  /** The name and the type, where the program declares them. */
  name?: string;
  type?: string;
  /** A public value: JSON if it has a type, and else a text in the `format` that it was taken for. */
  value?: unknown;
  format?: string;
  /** Whether `value` leaves nothing out. */
  whole?: boolean;
}

/** Under these rules, this program applied to these arguments gives this result. */
export interface Statement {
  version: number;
  /** The hash of the context, if there is one. */
  context: string | null;
  rules: Rules;
  program: Shown;
  arguments: Shown[];
  result: Shown;
  /** The rows of the proof's table, padding included: all that it shows of the run. */
  size_class: number;
  segments: number;
  /** Where the statement says less than it may seem to, and what a claim may have misread. */
  notes: string[];
}

/** What a declared program takes and gives. */
export interface Interface {
  inputs: {
    name: string;
    type: string;
    isSecret: boolean;
    /** Whether it is a secret that must stand behind a commitment, which the verifier names. */
    isCommitted: boolean;
    hasDefault: boolean;
  }[];
  result: string;
}

export interface Compiled {
  text: string;
  id: string;
  rules: Rules;
}

export interface Evaluation {
  result: Shown;
  rules: Rules;
  /** The distinct calls that were made. */
  rows: number;
  /** What may have been misread. */
  notes: string[];
}

/** What a proof will show and take. */
export interface Plan {
  statement: Statement;
  cost: {
    /** The least `pad` that the run fits in. */
    rows: number;
    sizeClass: number;
    constraints: number;
    proofBytes: number;
    /** A prediction. */
    memoryBytes: number;
  };
  /** What may have been misread, and where the proof shows more than it may seem to. */
  notes: string[];
}

export interface Proved extends Plan {
  proof: Uint8Array<ArrayBuffer>;
  /** The two files of a hidden result. */
  commitment?: Uint8Array<ArrayBuffer>;
  opening?: Uint8Array<ArrayBuffer>;
}

export interface Committed {
  id: string;
  /** The file to publish. */
  commitment: Uint8Array<ArrayBuffer>;
  /** The file to keep private. It cannot be made again. */
  opening: Uint8Array<ArrayBuffer>;
  notes: string[];
}
