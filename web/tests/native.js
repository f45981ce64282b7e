// The native command, and the files of the checkout.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const command = resolve(process.env.TREEPROOF ?? join(root, "target/debug/treeproof"));

export const scratch = mkdtempSync(join(tmpdir(), "treeproof-web-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const SQUARE_ROOT = "public n : Nat\nsecret root : Nat\nroot * root == n\n";

export function read(path) {
  return readFileSync(resolve(root, path));
}

/** Its standard output. Any status but 0 throws. */
export function execute(program, args, cwd = scratch) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(`status ${status}: ${stdout}${stderr}`);
  return stdout;
}

export function native(...args) {
  return execute(command, args);
}

export function damaged(proof) {
  const copy = Buffer.from(proof);
  copy[copy.length - 40] ^= 1;
  return copy;
}
