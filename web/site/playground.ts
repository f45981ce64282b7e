// The page that edits, runs and proves.

import { TreeproofError } from "../package/error.js";
import type { Program, ProofJob } from "../package/types.js";
import { type Action, cost, draw, prove, run, type Screen } from "./actions.js";
import { offerToCommit } from "./commitment.js";
import { createEditor, markError, SOURCE_PATH } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import type { Files } from "./field.js";
import { InputForm, type Typed } from "./inputs.js";
import { linkTo, readLink, type Shared } from "./link.js";
import { byId, card, count, element, paragraph, smallButton } from "./page.js";
import { Cancelled, Remote } from "./remote.js";
import { chosenSettings, drawSettings } from "./settings.js";
import { errorCard } from "./statement.js";

/** Two workers, so that the editor is checked during a proof, and cancelling ends only that. */
const [checker, prover] = [new Remote(), new Remote()];
const inputs = new InputForm(byId("inputs"), "prover");
const editor = createEditor(byId("editor"), edited);
const buttons = ["run", "cost", "draw", "prove", "share"].map(byId<HTMLButtonElement>);
const addresses: string[] = [];
const screen: Screen = {
  output: byId("output"),
  pictures: byId("pictures"),
  address(blob) {
    const address = URL.createObjectURL(blob);
    addresses.push(address);
    return address;
  },
};

let typing: number | undefined;

function edited(): void {
  byId("example").value = "";
  outdate();
  checkSoon();
}

function outdate(): void {
  byId("outdated").hidden = false;
}

function checkSoon(): void {
  clearTimeout(typing);
  // `check` has shown its error by then.
  typing = window.setTimeout(() => check().catch(() => {}), 300);
}

/** Fits the form to the source, or else shows its mistake and throws it. */
async function check(): Promise<Program & { files: Files }> {
  clearTimeout(typing);
  const source = editor.state.doc;
  try {
    const program = { ...(await chosenSettings()), program: SOURCE_PATH };
    program.files[SOURCE_PATH] = source.toString();
    const declared = await checker.ask("check", program);
    if (source !== editor.state.doc) throw new Cancelled();
    inputs.show(declared);
    markError(editor, "");
    byId("mistake").replaceChildren();
    return program;
  } catch (error) {
    if (source !== editor.state.doc) throw new Cancelled();
    markError(editor, (error as Error).message);
    byId("mistake").replaceChildren(errorCard(error, "The program has a mistake"));
    throw new TreeproofError("input", "Mend the program's mistake first.");
  }
}

async function job(): Promise<ProofJob> {
  const program = await check();
  const pad = byId("pad").value.trim();
  if (!/^\d*$/.test(pad)) throw new TreeproofError("input", "Write the rows to pad to in digits.");
  return {
    ...program,
    args: await inputs.arguments(program.files),
    plain: byId("plain").checked,
    commitResult: byId("hidden-result").checked,
    context: byId("context").value || undefined,
    pad: pad === "" ? undefined : Number(pad),
  };
}

function clear(): void {
  byId("outdated").hidden = true;
  screen.output.replaceChildren();
  screen.pictures.replaceChildren();
  for (const address of addresses.splice(0)) URL.revokeObjectURL(address);
}

function showProgress(phase: string, done?: number): void {
  byId("phase").textContent = phase;
  if (done === undefined) byId("progress").removeAttribute("value");
  else byId<HTMLProgressElement>("progress").value = done;
}

function setWorking(isWorking: boolean): void {
  byId("working").hidden = !isWorking;
  for (const control of [...buttons, byId("example")]) control.disabled = isWorking;
}

let isCancelled = false;

function cancel(): void {
  isCancelled = true;
  prover.cancel();
}

async function perform(action: Action, button: HTMLElement): Promise<void> {
  if (!byId("working").hidden) return;
  clear();
  isCancelled = false;
  showProgress("Compiling");
  setWorking(true);
  byId("cancel").focus();
  try {
    const next = await job();
    if (isCancelled) throw new Cancelled();
    await action(prover, next, screen);
  } catch (error) {
    if (error instanceof Cancelled) screen.output.replaceChildren(card("plain", "Cancelled"));
    else screen.output.prepend(errorCard(error));
    if ((error as TreeproofError).kind === "failed") markError(editor, (error as Error).message);
  }
  const hadFocus = document.activeElement === byId("cancel");
  setWorking(false);
  if (hadFocus)
    (screen.output.querySelector("a") ?? button).focus({ preventScroll: action === draw });
}

async function share(): Promise<void> {
  clear();
  try {
    await check();
  } catch (error) {
    // Without its declarations, nothing tells which inputs are secret.
    if (!(error instanceof Cancelled)) screen.output.append(errorCard(error));
    return;
  }
  const source = editor.state.doc.toString();
  const value = linkTo({ ...inputs.shareable(), source, rules: byId("rules").value });
  const link = element("input", { id: "link", value, readOnly: true, ariaLabel: "The link" });
  const copy = smallButton("Copy", "Copy the link", async () => {
    link.select();
    await navigator.clipboard?.writeText(value);
    copy.textContent = navigator.clipboard ? "Copied" : "Copy it from the box";
  });
  const holds =
    "It holds the program's text, its rules and the public inputs that you typed. Secret inputs, " +
    "files and the other options are left out.";
  screen.output.append(card("plain", "A link", paragraph(holds), link, element("p", {}, copy)));
}

function open({ source, rules, ...shown }: Shared, secrets?: Typed): void {
  cancel();
  clear();
  byId("origin").replaceChildren();
  inputs.reset(shown, secrets);
  byId("rules").value = rules;
  byId<HTMLDetailsElement>("options").open ||= rules !== "";
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: source } });
  check().catch(() => {});
}

function openExample(place: number): void {
  const example = EXAMPLES[place];
  if (!example) return;
  const { source, shown, secrets } = example;
  const empty: Typed = { inputs: {}, args: [] };
  open({ ...empty, ...shown, source, rules: "" }, { ...empty, ...secrets });
  byId("example").value = String(place);
}

function openLink(): void {
  try {
    open(readLink(location.hash));
    const advice =
      "Read it before you give it a secret, since a proof shows its result. Cost lists all that " +
      "a proof would show.";
    byId("origin").append(card("warning", "This program came from a link", paragraph(advice)));
  } catch (error) {
    byId("origin").replaceChildren(errorCard(error, "The link cannot be read"));
  }
}

prover.onProgress = ({ phase, steps, done }) =>
  showProgress(steps === undefined ? `Proving: ${phase}` : `Running: ${count(steps)} steps`, done);

inputs.onCommitted = (name, field) => offerToCommit(name, field, perform);

byId("unserved").remove();
drawSettings(byId("settings"));
byId("example").append(...EXAMPLES.map(({ title }, place) => new Option(title, String(place))));
byId("example").onchange = () => openExample(Number(byId("example").value));
for (const [id, action] of Object.entries({ run, cost, draw, prove })) {
  byId(id).onclick = () => perform(action, byId(id));
}
byId("share").onclick = share;
byId("cancel").onclick = cancel;
byId("settings").onchange = checkSoon;
for (const id of ["inputs", "options"]) byId(id).oninput = outdate;
addEventListener("hashchange", openLink);

openExample(0);
if (location.hash) openLink();
