// Statements and errors in plain words.

import type { ErrorKind, TreeproofError } from "../package/error.js";
import type { Statement } from "../package/types.js";
import { card, count, paragraph, table, verbatim } from "./page.js";

const MAX_SHOWN_ARGUMENTS = 100;

const TITLES: Record<ErrorKind, string> = {
  rejected: "The proof is refused",
  input: "Something here cannot be read",
  failed: "The run failed, so it has no proof",
  memory: "There is not enough memory",
  limit: "This is past a limit",
  system: "Something is missing",
};

export function errorCard(error: unknown, title?: string): HTMLElement {
  const { kind = "system", message } = error as TreeproofError;
  // A line of source and the carets under it must not wrap.
  const [cause = "", excerpt] = message.split(/\n(?= *\d+ \| )(.*)/s);
  const shown = card("failure", title ?? TITLES[kind], verbatim(cause));
  if (excerpt) shown.append(Object.assign(verbatim(excerpt), { className: "excerpt" }));
  return shown;
}

/** What it says, to follow "that". */
export function claim(statement: Statement): string {
  const inputs = statement.arguments.length;
  const given = ["", ", given this input,"][inputs] ?? ", given these inputs,";
  const isHidden = statement.result.kind !== "public";
  return `this program${given} gives ${isHidden ? "the result behind this commitment" : "this result"}`;
}

/** A proof holds only the hash of its context, so the text is given where it is known. */
export function statementTable(statement: Statement, contextText?: string): HTMLElement {
  const context = contextText ? JSON.stringify(contextText) : `hash ${statement.context}`;
  const rows: [string, string][] = [["Program", statement.program.text]];
  for (const [place, input] of statement.arguments.slice(0, MAX_SHOWN_ARGUMENTS).entries()) {
    rows.push([input.name ?? `Input ${place + 1}`, input.text]);
  }
  const more = statement.arguments.length - MAX_SHOWN_ARGUMENTS;
  if (more > 0) rows.push(["…", `and ${count(more)} more`]);
  return table([
    ...rows,
    ["Result", statement.result.text],
    ["Context", statement.context === null ? "none" : context],
    ["Rules", statement.rules],
    ["Length", `at most ${count(statement.size_class)} rows`],
  ]);
}

export function notes(lines: string[]): HTMLElement[] {
  return lines.map((line) => card("warning", "Note", paragraph(line)));
}
