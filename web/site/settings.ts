// The options that both pages have.

import type { Rules, Settings } from "../package/types.js";
import { bytesOf, type Files } from "./field.js";
import { byId, element } from "./page.js";

/** What settles ambiguous data, by the command's option, which is how errors name it. */
const READING: Record<string, [title: string, ...choices: string[]]> = {
  "decimal-mark": ["Decimal mark", "point", "comma"],
  "date-order": ["Order of a date", "dmy", "mdy"],
  separator: ["A table's separator", ",", ";", "tab", "|"],
  header: ["A table has a header", "yes", "no"],
  totals: ["A table's totals", "skip", "keep"],
};

function choice(id: string, title: string, unset: string, choices: string[]): HTMLElement {
  const options = choices.map((value) => new Option(value));
  const label = element("label", { htmlFor: id }, title, " ");
  label.append(element("span", { className: "hint" }, `--${id}`));
  return element("div", {}, label, element("select", { id }, new Option(unset, ""), ...options));
}

export function drawSettings(root: HTMLElement): void {
  const reading = Object.entries(READING).map(([option, [title, ...choices]]) =>
    choice(option, title, "As the data shows", choices),
  );
  root.append(
    choice("rules", "Rules", "As stated, or else original", ["original", "triage"]),
    element("div", { className: "choices" }, ...reading),
    element("label", { htmlFor: "used" }, "Files that the program uses"),
    element("input", { id: "used", type: "file", multiple: true }),
  );
}

export async function chosenSettings(): Promise<Settings & { files: Files }> {
  const files: Files = {};
  for (const file of byId("used").files ?? []) files[file.name] = await bytesOf(file);
  const reading = Object.keys(READING).map((option) => [option, byId(option).value]);
  return {
    files,
    rules: (byId("rules").value || undefined) as Rules | undefined,
    reading: Object.fromEntries(reading.filter(([, value]) => value)),
  };
}
