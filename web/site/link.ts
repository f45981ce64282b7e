// A program and its public inputs in a link's fragment, which a browser sends to no server.

import type { Typed } from "./inputs.js";

export interface Shared extends Typed {
  source: string;
  rules: string;
}

const MAX_ARGUMENTS = 100;
const INPUT = "input.";

export function linkTo({ source, rules, inputs, args }: Shared): string {
  const fields = new URLSearchParams({ source });
  if (rules) fields.append("rules", rules);
  for (const [name, text] of Object.entries(inputs)) fields.append(INPUT + name, text);
  for (const text of args) fields.append(text === null ? "secret" : "arg", text ?? "");
  return `${new URL(location.pathname, location.href)}#${fields}&end`;
}

/** Mail and chat cut long links, and what is left of one could pass for another program. */
export function readLink(fragment: string): Shared {
  const fields = new URLSearchParams(fragment.slice(1));
  const [source, rules] = [fields.get("source"), fields.get("rules") ?? ""];
  const shared: Typed = { inputs: Object.create(null), args: [] };
  for (const [key, text] of fields) {
    if (key.startsWith(INPUT)) shared.inputs[key.slice(INPUT.length)] = text;
    if (key === "arg" || key === "secret") shared.args.push(key === "arg" ? text : null);
  }
  const isWhole = fields.has("end") && ["", "original", "triage"].includes(rules);
  if (source === null || !isWhole || shared.args.length > MAX_ARGUMENTS) {
    throw new Error("It is damaged or cut short. Ask for it again.");
  }
  return { ...shared, source, rules };
}
