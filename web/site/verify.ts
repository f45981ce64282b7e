// The page that checks a proof. Only a strict comparison with what is in the form looks like success.

import { TreeproofError } from "../package/error.js";
import type { Interface, Program } from "../package/types.js";
import { bytesOf, Field, type Files } from "./field.js";
import { InputForm } from "./inputs.js";
import { byId, card, element, paragraph, size, visible } from "./page.js";
import { Cancelled, Remote } from "./remote.js";
import { chosenSettings, drawSettings } from "./settings.js";
import { claim, errorCard, notes, statementTable } from "./statement.js";

const verifier = new Remote();
const program = new Field(
  "Program",
  element("span", { className: "hint" }, "its source, or a file"),
);
const resultHint = element("span", { className: "hint" });
const result = new Field("Result", resultHint);
const inputs = new InputForm(byId("inputs"), "verifier");

let proof: File | undefined;
/** The card of a valid proof that has not been compared. */
let uncompared: HTMLElement[] = [];
/** Counts the changes, since a verdict holds only for the proof and the form that it was made of. */
let edition = 0;

function changed(): void {
  edition++;
  byId("verdict").replaceChildren();
  if (uncompared.length > 0) byId("claimed").replaceChildren(...uncompared);
}

async function take(file: File): Promise<void> {
  proof = file;
  uncompared = [];
  changed();
  verifier.cancel();
  const claimed = byId("claimed");
  const name = `${visible(file.name)} (${size(file.size)})`;
  claimed.replaceChildren(card("plain", "Reading the proof…", paragraph(name)));
  try {
    const statement = await verifier.ask("inspect", await bytesOf(file));
    if (proof !== file) return;
    const advice =
      "Its maker chose all of that, and anyone can prove something. Compare it with the program " +
      "and the inputs that you mean.";
    uncompared = [
      card(
        "warning",
        "Not yet shown to be the proof you want",
        paragraph(`${name} proves that ${claim(statement)}.`),
        statementTable(statement),
        paragraph(advice),
      ),
      ...notes(statement.notes),
    ];
    claimed.replaceChildren(...uncompared);
  } catch (error) {
    if (proof !== file) return;
    const isRefused = (error as TreeproofError).kind === "rejected";
    claimed.replaceChildren(
      errorCard(error, isRefused ? "✕ This is not a valid proof" : undefined),
    );
  }
  await showForm();
}

async function chosenProgram(): Promise<Program & { files: Files }> {
  const settings = await chosenSettings();
  if (!program.file && program.box.value.trim() === "secret") {
    return { ...settings, program: "secret" };
  }
  const path = program.file?.name ?? "program.lamb";
  settings.files[path] = program.file ? await bytesOf(program.file) : program.box.value;
  return { ...settings, program: `./${path}` };
}

function fit(declared: Interface | null): void {
  inputs.show(declared);
  result.root.hidden = declared?.result === "Bool";
  resultHint.textContent = declared
    ? `${declared.result}, if you expect one`
    : "such as true or 42";
}

let checks = 0;

async function showForm(): Promise<void> {
  const check = ++checks;
  try {
    const declared = program.isEmpty ? null : await verifier.ask("check", await chosenProgram());
    if (check !== checks) return;
    fit(declared);
    byId("mistake").replaceChildren();
  } catch (error) {
    if (check !== checks || error instanceof Cancelled) return;
    byId("mistake").replaceChildren(errorCard(error, "The program cannot be read"));
  }
}

async function compare(): Promise<HTMLElement[]> {
  if (!proof) throw new TreeproofError("input", "Choose a proof first.");
  if (program.isEmpty) throw new TreeproofError("input", "Give the program that you mean.");
  const chosen = await chosenProgram();
  const { files } = chosen;
  const declared = await verifier.ask("check", chosen);
  fit(declared);
  const hasResult = !result.root.hidden && !result.isEmpty;
  if (!declared && !hasResult)
    throw new TreeproofError("input", "Give the result that you expect.");
  const context = byId("context").value || undefined;
  const statement = await verifier.ask("verify", await bytesOf(proof), {
    ...chosen,
    args: await inputs.arguments(files),
    result: hasResult ? await result.spelling(files, "result", declared?.result) : undefined,
    context,
    version: byId("second-version").checked ? 2 : undefined,
  });
  const isResultOpen = !hasResult && declared?.result !== "Bool";
  const rest = isResultOpen ? " You expected no result in particular, so read it here." : "";
  return [
    card(
      "success",
      "✓ It proves what you asked",
      paragraph(`The proof is valid, and shows that ${claim(statement)}.${rest}`),
      statementTable(statement, context),
    ),
    ...notes(statement.notes),
  ];
}

async function showVerdict(): Promise<void> {
  changed();
  const [started, verdict] = [edition, byId("verdict")];
  verdict.replaceChildren(card("plain", "Comparing…"));
  try {
    const cards = await compare();
    if (started !== edition) return;
    verdict.replaceChildren(...cards);
    const name = visible(proof?.name ?? "");
    byId("claimed").replaceChildren(card("plain", name, paragraph("Compared with the form.")));
  } catch (error) {
    if (started !== edition) return;
    const isRefused = (error as TreeproofError).kind === "rejected";
    const title = isRefused ? "✕ It does not prove what you asked" : "Nothing was compared";
    verdict.replaceChildren(errorCard(error, title));
  }
  verdict.scrollIntoView({ block: "nearest" });
}

let typing: number | undefined;

byId("unserved").remove();
drawSettings(byId("settings"));
byId("program").append(program.root);
byId("result").append(result.root);
program.box.placeholder = "public n : Nat\nsecret root : Nat\nroot * root == n";
fit(null);

byId("proof").onchange = () => {
  const file = byId("proof").files?.[0];
  if (file) take(file);
};
byId("claim").addEventListener("input", changed);
for (const part of [program.root, byId("settings")]) {
  part.addEventListener("input", () => {
    clearTimeout(typing);
    typing = window.setTimeout(showForm, 300);
  });
}
byId("claim").onsubmit = (event) => {
  event.preventDefault();
  showVerdict();
};
addEventListener("dragover", (event) => {
  event.preventDefault();
  byId("drop").classList.add("over");
});
for (const name of ["dragleave", "drop"]) {
  addEventListener(name, () => byId("drop").classList.remove("over"), { capture: true });
}
addEventListener("drop", (event) => {
  const files = event.dataTransfer?.files;
  if (!files?.[0]) return;
  event.preventDefault();
  byId("proof").files = files;
  take(files[0]);
});
