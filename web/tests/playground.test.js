// The playground, in Chromium.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { native, root, SQUARE_ROOT } from "./native.js";
import { chooseFile, field, MARKUP, press, said, save, tabTo } from "./user.js";
import { look, visit } from "./visit.js";

async function example(page, label) {
  await page.locator("#example").selectOption({ label });
  await page.locator("#inputs .field").first().waitFor();
}

test("a token proved in the page verifies natively, after a proof that was cancelled", () =>
  visit("/playground.html", async (page) => {
    await example(page, "I am 18 or over");
    await press(page, "Prove");
    await page.locator("progress[value]").waitFor();
    await look(page, "proving");
    await press(page, "Cancel");
    await page.getByText("Cancelled").waitFor();
    await look(page, "cancelled");

    await chooseFile(page, "token", "examples/inputs/token-minor.jwt");
    await press(page, "Prove");
    assert.match(await said(page, "#output .failure"), /the holder is under 18/);
    await look(page, "failed");

    await press(page, "Clear the file for token");
    await press(page, "Prove");
    const proof = await save(page, "Download the proof");
    await look(page, "proved");
    const words = ["--program", join(root, "examples/adult.lamb"), "--arg", "today=2026-12-21"];
    const issuer = `issuer=${join(root, "examples/inputs/issuer.pem")}`;
    assert.match(native("verify", proof, ...words, "--arg", issuer), /^Valid/);
  }));

test("every example runs, and the smallest is drawn", () =>
  visit("/playground.html", async (page) => {
    const results = [];
    for (const label of await page.locator("#example :enabled").allInnerTexts()) {
      await example(page, label);
      await press(page, "Run");
      results.push(await said(page, "#output pre"));
    }
    assert.deepEqual(results, [
      ...["true", "true", "true", "true", "true", "true", "list: [4,9,15,26,31]"],
      ...["nat: 2880067194370816120", "leaf: △ (false, 0 or [])"],
    ]);
    await press(page, "Draw");
    await page.waitForFunction(
      () => [...document.images].filter((image) => image.naturalWidth > 0).length === 3,
    );
    await look(page, "drawn");
    await example(page, "I solved this sudoku");
    await press(page, "Draw");
    await page.locator("#pictures > :nth-child(6)").waitFor();
    await look(page, "too-large-to-draw");
    const widths = () => page.evaluate(() => [document.images[0].width, innerWidth]);
    const [fitted, screen] = await widths();
    await press(page, "Actual size: The program's tree");
    assert.ok(fitted < screen && screen < (await widths())[0]);
    await page.getByText("More options").press("Enter");
    await press(page, "Cost");
    assert.match(await said(page, "#output .card"), /Rows\s+[\d,]+.*Proof\s+[\d.]+ KiB/s);
    await look(page, "cost");
  }));

test("a mistake is marked in its place, and the form follows the source", () =>
  visit("/playground.html", async (page) => {
    await field(page, "Source").fill('public word : String\n"△😀" ++ wrod');
    assert.equal(await said(page, ".cm-lintRange-error"), "wrod");
    assert.match(await said(page, "#mistake .card"), /line 2/);
    const colour = (word) =>
      page
        .locator(".cm-line")
        .getByText(word)
        .evaluate((span) => getComputedStyle(span).color);
    assert.notEqual(await colour("public"), await colour("String"));
    await look(page, "mistake");
    await field(page, "Source").fill('public word : String\n"△" ++ word');
    await field(page, "word").fill("-");
    await press(page, "Run");
    assert.equal(await said(page, "#output pre"), '"△-"');
  }));

test("a link holds the program and its public inputs, and never a secret", () =>
  visit("/playground.html", async (page) => {
    const share = async () => {
      await press(page, "Share");
      return page.locator("#link").inputValue();
    };
    await field(page, "n").fill("975461057789971041");
    await field(page, "root").fill("987654321");
    const link = await share();
    await look(page, "shared");
    await field(page, "Source").fill(SQUARE_ROOT.replace("secret", "public"));
    const afterAnEdit = await share();
    await example(page, "Sort a secret list");
    await field(page, "Argument 1").fill("[987654321]");
    const ticked = await share();
    await page.getByRole("checkbox", { name: "secret" }).uncheck();
    await field(page, "Argument 1").fill("secret:[987654321]");
    for (const each of [link, afterAnEdit, ticked, await share()]) {
      assert.doesNotMatch(each, /987654321/);
    }
    await visit(`${link}&input.root=1`, async (other) => {
      assert.equal(await field(other, "n").inputValue(), "975461057789971041");
      assert.equal(await field(other, "root").inputValue(), "");
      await other.goto(link.slice(0, -9));
      assert.match(await said(other, "#origin .failure"), /cut short/);
      await look(other, "broken-link");
    });
  }));

test("text from a source or a link stays text", async () => {
  const source = `public text : String\nassert (text == "") ${JSON.stringify(MARKUP)}`;
  const fields = new URLSearchParams({ source, "input.text": MARKUP, end: "" });
  await visit(`/playground.html#${fields}`, async (page) => {
    assert.equal(await field(page, "text").inputValue(), MARKUP);
    await look(page, "from-a-link");
    await press(page, "Run");
    assert.ok((await said(page, "#output .failure")).includes(MARKUP));
    assert.equal(await page.locator("#injected").count(), 0);
  });
});

test("an input and a result that are committed in the page verify natively", () =>
  visit("/playground.html", async (page) => {
    await field(page, "Source").fill("committed days : List Date\nlength days");
    await field(page, "days").fill('["1/2/2020", "3/4/2020"]');
    await press(page, "Commit to days");
    assert.match(await said(page, "#output .failure"), /ambiguous.*--date-order/s);
    await look(page, "uncommitted");
    await page.getByText("More options").press("Enter");
    await page.getByLabel("--date-order").selectOption("dmy");
    await page.getByLabel("Hide the result").check();
    await press(page, "Commit to days");
    await save(page, "days.commitment");
    await press(page, "Prove");
    for (const link of ["Download the proof", "Download the program"]) await save(page, link);
    for (const link of ["result.commitment", "result.opening"]) await save(page, link);
    await look(page, "committed");
    const words = ["--arg", "days=days.commitment", "--result", "result.commitment"];
    assert.match(
      native("verify", "program.proof", "--program", "program.lamb", ...words),
      /^Valid/,
    );
    assert.match(native("run", "result.opening"), /\b2\b/);
  }));

test("the keyboard passes the editor and proves, and an old answer says that it is old", () =>
  visit("/playground.html", async (page) => {
    await field(page, "root").waitFor();
    await tabTo(page, field(page, "Source"));
    await tabTo(page, page.locator("#prove"));
    await page.keyboard.press("Enter");
    assert.equal(await said(page, "a:focus"), "Download the proof");
    assert.ok(await page.locator("#outdated").isHidden());
    await field(page, "n").fill("169");
    assert.ok(await page.locator("#outdated").isVisible());
    await look(page, "outdated");
    await field(page, "Source").fill("public n : Nat\nshift_left n 4294967297");
    await press(page, "Run");
    assert.match(await said(page, "#output .failure"), /not enough memory/);
    await look(page, "out-of-memory");
  }));
