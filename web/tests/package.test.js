// The packed package, installed outside the checkout and used from Node.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { damaged, execute, native, read, root, SQUARE_ROOT, scratch } from "./native.js";

const write = (name, content) => writeFileSync(join(scratch, name), content);

write("package.json", '{ "type": "module" }');
write("user.js", 'export * from "treeproof";');
write("root.lamb", SQUARE_ROOT);
execute("npm", ["install", "--offline", "--no-audit", join(root, "web/treeproof.tgz")]);
const { check, commit, compile, inspect, prove, run, stats, trace, TreeproofError, verify } =
  await import(pathToFileURL(join(scratch, "user.js")));

const program = `expr:${SQUARE_ROOT}`;
const claim = { program, args: ["n=144"], context: "shop" };
native("prove", "root.lamb", "n=144", "root=12", "--context", "shop", "-o", "native.proof");
const proof = read(join(scratch, "native.proof"));

function refused(promise, kind, message) {
  return assert.rejects(promise, (error) => {
    assert.ok(error instanceof TreeproofError, error);
    assert.match(error.message, message);
    assert.equal(error.kind, kind);
    return true;
  });
}

test("a native proof verifies, to the statement that the command gives", async () => {
  const statement = await verify(proof, claim);
  const words = ["--program", "root.lamb", "--arg", "n=144", "--context", "shop", "--json"];
  const expected = JSON.parse(native("verify", "native.proof", ...words));
  const without = (keys, json) =>
    JSON.parse(JSON.stringify(json, (key, value) => (keys.includes(key) ? undefined : value)));
  assert.deepEqual(
    without(["text", "notes", "kind"], statement),
    without(["valid", "not_compared", "kind"], expected),
  );
  assert.deepEqual(await verify(proof, { ...claim, args: { n: "144" } }), statement);
  assert.equal((await inspect(proof)).program.id, (await compile({ program })).id);
});

test("a damaged proof fails, and so does one of any other statement", async () => {
  for (const bytes of [damaged(proof), proof.subarray(0, 99), new Uint8Array()]) {
    await refused(verify(bytes, claim), "rejected", /invalid proof/);
    await refused(inspect(bytes), "rejected", /invalid proof/);
  }
  // Sizes are read from the header, and here they have 32 bits.
  for (let at = 0; at < 64; at++) {
    await refused(
      inspect(proof.map((byte, place) => (place === at ? ~byte : byte))),
      "rejected",
      /./,
    );
  }
  await refused(verify(proof, { ...claim, args: ["n=169"] }), "rejected", /input n differs/);
  await refused(verify(proof, { ...claim, context: "bar" }), "rejected", /another use/);
  await refused(verify(proof, { program, args: ["n=144"] }), "rejected", /another use/);
  await refused(verify(proof, { ...claim, rules: "triage" }), "rejected", /rule set differs/);
  await refused(verify(proof, { ...claim, version: 1 }), "rejected", /version differs/);
  const other = program.replace("==", "<=");
  await refused(verify(proof, { ...claim, program: other }), "rejected", /program differs/);
});

test("a claim that is incomplete or misspelt is refused", async () => {
  await refused(verify(proof, {}), "input", /`program` is required/);
  await refused(verify(proof), "input", /an object of options/);
  await refused(verify(proof, { program: "secret" }), "input", /`result` is required/);
  await refused(verify(proof, { ...claim, args: [] }), "input", /public input n/);
  await refused(verify(proof, { ...claim, reslut: "1" }), "input", /no option reslut/);
  await refused(verify(proof, { ...claim, context: null }), "input", /`context` must be/);
  await refused(verify(proof, { ...claim, args: [144] }), "input", /`args` must be/);
  await refused(verify(proof, { ...claim, rules: "Triage" }), "input", /`rules` must be/);
  await refused(verify("native.proof", claim), "input", /Uint8Array/);
});

test("version 1 verifies strictly, and `files` shuts out the disk", async () => {
  const fixture = (name) => join(root, "tests/fixtures/v1", name);
  const old = read(fixture("committed-triage.proof"));
  const its = { program: fixture("function.commitment"), args: ["5"], result: "122" };
  assert.equal((await verify(old, { ...its, rules: "triage" })).version, 1);
  await refused(verify(old, { ...its, rules: "triage", args: undefined }), "rejected", /number of/);
  await refused(verify(old, { ...its, files: {} }), "system", /no such file/);
  const sum = { program: "sum.dag", files: { "sum.dag": read(fixture("sum.dag")) } };
  const segments = read(fixture("segments-original.proof"));
  assert.equal((await verify(segments, { ...sum, args: ["secret"], result: "11175" })).segments, 2);
});

test("its proofs verify natively, cost what was said, and are never the same twice", async () => {
  const job = { program, args: { n: "144", root: "12" } };
  const shares = [];
  const made = await prove({ ...job, onProgress: ({ done }) => done && shares.push(done) });
  write("node.proof", made.proof);
  const verdict = native("verify", "node.proof", "--program", "root.lamb", "--arg", "n=144");
  assert.match(verdict, /^Valid/);
  assert.equal(made.proof.length, (await stats(job)).cost.proofBytes);
  assert.notDeepEqual((await prove(job)).proof, made.proof);
  assert.ok(shares.length > 1 && shares.every((share, at) => share >= (shares[at - 1] ?? 0)));
  await refused(prove({ program, args: { n: "144", root: "13" } }), "failed", /line 3/);
});

test("a commitment and a hidden result pass between it and the command", async () => {
  const list = await commit({ value: "[3,1,2]" });
  const files = { "list.opening": list.opening };
  const job = { program: "expr:sum", args: ["list.opening"], files, commitResult: true };
  const made = await prove(job);
  write("list.commitment", list.commitment);
  write("sum.commitment", made.commitment);
  write("sum.proof", made.proof);
  const words = ["--program", "expr:sum", "--arg", "list.commitment", "--result", "sum.commitment"];
  assert.match(native("verify", "sum.proof", "--strict", ...words), new RegExp(list.id));
  const opened = await run({ program: "sum.opening", files: { "sum.opening": made.opening } });
  assert.equal(opened.result.value, "6");
});

test("a committed input is read by its type, as the command reads it", async () => {
  const source =
    "type Size = Small | Large\ncommitted rows : List { name : String, size : Size }\n";
  write("sizes.lamb", `${source}map (\\row row.name) rows == ["Zo\u00eb"]`);
  write("rows.csv", "name,size\nZoe\u0308,Large\n");
  const [program, value] = ["sizes.lamb", "rows.csv"].map((name) => join(scratch, name));
  const made = await commit({ program, input: "rows", value });
  write("rows.opening", made.opening);
  native("prove", "sizes.lamb", "rows=rows.opening", "-o", "rows.proof");
  const rows = read(join(scratch, "rows.proof"));
  const files = { "p.lamb": read(program), "rows.commitment": made.commitment };
  const shown = await verify(rows, { program: "p.lamb", files, args: { rows: "rows.commitment" } });
  assert.equal(shown.arguments[0].id, made.id);
  await refused(verify(rows, { program }), "input", /committed input rows/);
  await refused(prove({ program, args: [value] }), "input", /opening/);
  await refused(commit({ program, input: "row", value }), "input", /no input "row"/);
});

test("the manual's example runs", () => {
  const [, example] = String(read("docs/web.md")).match(/```js\n(.*?)```/s);
  write("manual.js", `${example}console.log(statement.arguments[0].value);`);
  assert.equal(execute("node", ["manual.js"]), "144\n");
});

test("it checks, compiles, runs and draws as the command does", async () => {
  assert.deepEqual((await check({ program })).inputs[1], {
    name: "root",
    type: "Nat",
    isSecret: true,
    isCommitted: false,
    hasDefault: false,
  });
  await refused(check({ program: "expr:public n : Nat\nn + nn" }), "input", /line 2, column 5/);
  native("compile", "root.lamb", "-o", "root.dag");
  const dag = readFileSync(join(scratch, "root.dag"), "utf8");
  assert.equal((await compile({ program })).text.trim(), dag.trim());

  const notes = [];
  const noting = { program: 'expr:public n : Nat\nnote "twice" (n + n)', args: ["n=21"] };
  assert.equal((await run({ ...noting, onNote: (note) => notes.push(note) })).result.value, 42);
  assert.deepEqual(notes, ["line 2: twice: 42"]);

  const identity = "term:△ (△ (△ △)) (△ △)";
  const drawn = await trace({ program: identity, args: ["0"] });
  assert.equal(drawn.trim(), native("trace", identity, "0", "--as", "svg").trim());
});

test("it goes on working after a limit, a deep source and a callback that throws", async () => {
  const long = { program: "expr:\\n sum (range n)", args: ["10000000"] };
  await refused(run({ ...long, maxMemory: 20 << 20 }), "memory", /memory/);
  await refused(run({ ...long, maxSteps: 1000 }), "limit", /1000 steps/);
  const deep = `expr:${"(".repeat(20_000)}1${")".repeat(20_000)}`;
  await refused(check({ program: deep }), "limit", /nest/);
  const stop = new Error("enough");
  const onProgress = () => {
    throw stop;
  };
  await assert.rejects(prove({ program, args: ["144", "12"], onProgress }), stop);
  assert.equal((await run({ ...long, args: ["5"] })).result.value, "10");
  assert.equal((await verify(proof, claim)).result.value, true);
});

test("memory that the platform refuses is an error that says so", () => {
  write(
    "small.js",
    `import { run } from "treeproof";
    const sum = (n) => run({ program: "expr:\\\\n sum (range n)", args: [n] });
    console.log(await sum("10000000").catch(({ kind, message }) => kind + ": " + message));
    console.log((await sum("5")).result.value);`,
  );
  const printed = execute("node", ["--wasm-max-mem-pages=800", "small.js"]);
  assert.match(printed, /^memory: out of memory.*\n10\n$/);
});

test("its types serve a user's TypeScript, and a bundler takes the browser's build", () => {
  write(
    "typed.ts",
    `import { type Statement, verify } from "treeproof";
    export const statement: Statement = await verify(new Uint8Array(), { program: "secret" });
    // @ts-expect-error
    await verify(new Uint8Array(), { result: "true" });`,
  );
  const tool = (name) => join(root, "web/node_modules/.bin", name);
  execute(tool("tsc"), ["--noEmit", "--strict", "--module", "nodenext", "typed.ts"]);
  const bundle = execute(tool("esbuild"), ["--bundle", "--format=esm", "typed.ts"]);
  assert.match(bundle, /new URL\("\.\/verifier\.wasm", import\.meta\.url\)/);
  assert.doesNotMatch(bundle, /node:fs/);
});
