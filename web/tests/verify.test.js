// The page that verifies, in Chromium.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { damaged, native, read, root, SQUARE_ROOT, scratch } from "./native.js";
import { chooseFile, drop, field, MARKUP, press, said, tabTo } from "./user.js";
import { look, site, visit } from "./visit.js";

writeFileSync(join(scratch, "root.lamb"), SQUARE_ROOT);
native("prove", "root.lamb", "n=144", "root=12", "--context", "shop", "-o", "root.proof");
const proof = read(join(scratch, "root.proof"));

test("a native proof looks like success only beside its own statement", (t) =>
  visit("/index.html", async (page) => {
    const successes = () => page.locator(".success").count();
    await look(page, "empty");
    await drop(page, "root.proof", proof);
    assert.match(await said(page, "#claimed .warning"), /Not yet shown.*144.*secret/s);
    await field(page, "Program").fill(SQUARE_ROOT);
    await field(page, "n").fill("169");
    await field(page, "Context").fill("shop");
    await press(page, "Compare");
    assert.match(await said(page, "#verdict .failure"), /does not prove.*144.*169/s);
    assert.equal(await successes(), 0);
    await look(page, "other-statement");

    await field(page, "n").fill("144");
    await field(page, "Context").press("Enter");
    assert.match(await said(page, "#verdict .success"), /proves what you asked/);
    await look(page, "verified");
    await field(page, "Context").fill("bar");
    assert.equal(await successes(), 0);

    await field(page, "Context").fill("shop");
    await drop(page, "damaged.proof", damaged(proof));
    assert.match(await said(page, "#claimed .failure"), /not a valid proof/);
    await press(page, "Compare");
    assert.match(await said(page, "#verdict .failure"), /invalid proof/);
    assert.equal(await successes(), 0);
    await look(page, "damaged");
    assert.ok(site.requested.includes("/verifier.wasm"));
    const sizes = [...new Set(site.requested)].map((path) => gzipSync(read(`web/dist${path}`)));
    const fetched = sizes.reduce((sum, { length }) => sum + length, 0);
    t.diagnostic(`the page fetched ${fetched} bytes, compressed`);
    assert.ok(fetched <= 1_000_000, `${fetched} bytes`);
  }));

test("a proof of version 1 verifies against files", () =>
  visit("/index.html", async (page) => {
    await page.setInputFiles("#proof", join(root, "tests/fixtures/v1/committed-original.proof"));
    await chooseFile(page, "Program", "tests/fixtures/v1/sum.dag");
    await press(page, "Add an argument");
    await chooseFile(page, "Argument", "tests/fixtures/v1/list.commitment");
    await press(page, "Compare");
    assert.match(await said(page, "#verdict .failure"), /Give the result/);
    await field(page, "Result").fill("60");
    await press(page, "Compare");
    assert.match(await said(page, "#verdict .success"), /commitment d04f41d1/);
    assert.ok(await field(page, "Program").isHidden());
    await look(page, "version-1");
    await page.getByText("More options").press("Enter");
    await page.getByLabel("Require format version 2").check();
    await press(page, "Compare");
    assert.match(await said(page, "#verdict .failure"), /format version differs/);
    await look(page, "options");
  }));

test("a committed input needs its own commitment", () =>
  visit("/index.html", async (page) => {
    const program = join(root, "examples/median.lamb");
    for (const name of ["mine", "other"]) native("commit", "[1,2,3]", "-o", name);
    native("prove", program, "m=2", "list=mine.opening", "-o", "median.proof");
    await page.setInputFiles("#proof", join(scratch, "median.proof"));
    await chooseFile(page, "Program", program);
    await field(page, "m").fill("2");
    await press(page, "Compare");
    assert.match(await said(page, "#verdict .failure"), /no value is given for the committed/);
    await look(page, "no-commitment");
    await chooseFile(page, "list", join(scratch, "other.commitment"));
    await press(page, "Compare");
    assert.match(await said(page, "#verdict .failure"), /input list differs/);
    await press(page, "Clear the file for list");
    await chooseFile(page, "list", join(scratch, "mine.commitment"));
    await press(page, "Compare");
    assert.match(await said(page, "#verdict .success"), /list\s+commitment/);
  }));

test("a proof is checked by the keyboard alone", () =>
  visit("/index.html", async (page) => {
    const chooser = page.waitForEvent("filechooser");
    await tabTo(page, page.locator("#proof"));
    await page.keyboard.press("Space");
    await (await chooser).setFiles(join(scratch, "root.proof"));
    for (const [name, text] of Object.entries({
      Program: SQUARE_ROOT,
      n: "144",
      Context: "shop",
    })) {
      await field(page, name).waitFor();
      await tabTo(page, field(page, name));
      await page.keyboard.insertText(text);
    }
    await page.keyboard.press("Enter");
    assert.match(await said(page, "#verdict .success"), /proves what you asked/);
  }));

test("text from a proof stays text", () =>
  visit("/index.html", async (page) => {
    native("prove", "expr:\\x x", `string:${MARKUP}`, "-o", "markup.proof");
    await drop(page, MARKUP, read(join(scratch, "markup.proof")));
    assert.equal((await said(page, "#claimed .warning")).match(/<img src=/g).length, 3);
    assert.equal(await page.locator("img").count(), 0);
  }));
