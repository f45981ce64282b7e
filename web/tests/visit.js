// A visit to the built site, which must raise no error and ask nothing of any other host.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after } from "node:test";
import { launch, serve } from "./chromium.js";
import { root } from "./native.js";

export const site = await serve(join(root, "web/dist"));
const browser = await launch();
after(() => browser.close());

export async function visit(path, use) {
  const context = await browser.newContext();
  const faults = [];
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== site.origin) faults.push(request.url());
  });
  context.on("weberror", (error) => faults.push(error.error()));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  await page.goto(new URL(path, site.origin).href);
  try {
    await use(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

/** Requires that this state fits a phone. With SCREENSHOTS set to a folder, it is kept there. */
export async function look(page, state) {
  const folder = process.env.SCREENSHOTS;
  const schemes = folder ? ["dark", "light"] : ["light"];
  for (const [width, colorScheme] of schemes.flatMap((it) => [360, 1200].map((px) => [px, it]))) {
    await page.setViewportSize({ width, height: 720 });
    await page.emulateMedia({ colorScheme });
    await page.evaluate(
      () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))),
    );
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, state);
    const path = `${folder}/${state}-${width}-${colorScheme}.png`;
    if (folder) await page.screenshot({ path, fullPage: true });
  }
}
