// Times in Chromium, beside those of the native command on one thread. After `build`:
//   node bench.js                 proves and verifies adult.lamb
//   node bench.js N [MAX_MEMORY]  proves a sum of N numbers, to find how large a run fits

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch, serve } from "./tests/chromium.js";
import { command, execute, read, root, scratch } from "./tests/native.js";

const ROUNDS = 3;
const proof = join(scratch, "bench.proof");
const site = await serve(join(root, "web/target/npm"));

function nativeSeconds(...words) {
  const start = performance.now();
  execute(command, [...words, "--threads", "1"], join(root, "examples"));
  return (performance.now() - start) / 1000;
}

/** Pages of a new browser, whose own start must not count. */
async function inPages(count, use) {
  const browser = await launch();
  const pages = await Promise.all(Array.from({ length: count }, () => browser.newPage()));
  for (const page of pages) await page.goto(`${site.origin}/package.json`);
  await pages[0].waitForTimeout(2000);
  return use(pages).finally(() => browser.close());
}

/** The first call of a page also fetches and compiles the module. */
function call(page, job, bytes) {
  return page.evaluate(
    async ([job, encoded]) => {
      const bytes = encoded && Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0));
      const start = performance.now();
      const { prove, verify } = await import("/browser.js");
      const made = await (bytes ? verify(bytes, job) : prove(job));
      const seconds = (performance.now() - start) / 1000;
      return { seconds, ...made, proof: made.proof && [...made.proof] };
    },
    [job, bytes?.toString("base64")],
  );
}

async function compare(name, words, job, bytes) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const twice = async ([page]) => [await call(page, job, bytes), await call(page, job, bytes)];
    const calls = await inPages(1, twice);
    rounds.push([nativeSeconds(name, ...words), ...calls.map(({ seconds }) => seconds)]);
  }
  const median = (at) => rounds.map((it) => it[at]).sort((a, b) => a - b)[ROUNDS >> 1];
  const beside = (at) => `${median(at).toFixed(2)} s, ${(median(at) / median(0)).toFixed(1)} times`;
  console.log(`${name}: native ${median(0).toFixed(2)} s; first ${beside(1)}; then ${beside(2)}`);
  return median(1);
}

async function adult() {
  const program = "adult.lamb";
  const paths = [program, "inputs/issuer.pem", "inputs/token.jwt"];
  const files = Object.fromEntries(paths.map((path) => [path, String(read(`examples/${path}`))]));
  const shown = ["issuer=inputs/issuer.pem", "today=2026-12-21"];
  const job = { program, files, args: [...shown, "token=inputs/token.jwt"] };
  const alone = await compare("prove", [program, ...job.args, "-o", proof], job);
  const words = [proof, "--program", program, ...shown.flatMap((word) => ["--arg", word])];
  await compare("verify", words, { ...job, args: shown }, read(proof));
  // Two threads on one proof could gain no more than two pages do on two proofs.
  const both = await inPages(2, (pages) => Promise.all(pages.map((page) => call(page, job))));
  const gain = (2 * alone) / Math.max(...both.map(({ seconds }) => seconds));
  console.log(`two pages at once prove ${gain.toFixed(1)} times as fast as one`);
}

async function large(n, maxMemory) {
  const program = "expr:public n : Nat\nsum (range n) > 0";
  const job = { program, args: [n], maxMemory: maxMemory && Number(maxMemory) };
  const made = await inPages(1, ([page]) => call(page, job));
  writeFileSync(proof, Buffer.from(made.proof));
  nativeSeconds("verify", proof, "--program", program, "--arg", `n=${n}`);
  console.log(`${made.seconds.toFixed(0)} s, ${made.statement.segments} segments`, made.cost);
}

await (process.argv.length > 2 ? large(...process.argv.slice(2)) : adult());
