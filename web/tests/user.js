// What a person does on a page.

import assert from "node:assert/strict";
import { join, resolve } from "node:path";
import { root, scratch } from "./native.js";

export const MARKUP = '<img src="x" id="injected">';

export const field = (page, name) => page.getByRole("textbox", { name: new RegExp(`^${name}\\b`) });
export const press = (page, name) => page.getByRole("button", { name, exact: true }).press("Enter");
export const said = (page, selector) => page.locator(selector).first().innerText();

export async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent("#drop", "drop", { dataTransfer });
}

export async function chooseFile(page, name, path) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: `File for ${name}`, exact: true }).click(),
  ]);
  await chooser.setFiles(resolve(root, path));
}

/** Saves what a link offers, and gives its path. */
export async function save(page, name) {
  const link = page.getByRole("link", { name, exact: true });
  await link.waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), link.press("Enter")]);
  const path = join(scratch, download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

/** Presses Tab until the focus is on this element, which must show that. */
export async function tabTo(page, target) {
  for (let presses = 0; presses < 30; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element.matches(":focus-visible"))) return;
  }
  assert.fail(`the keyboard does not reach ${target}`);
}
