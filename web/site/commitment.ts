// Turns the value of a `committed` input into a commitment, and leaves its opening in the field.

import { TreeproofError } from "../package/error.js";
import type { Action } from "./actions.js";
import type { Field } from "./field.js";
import { download, element, smallButton } from "./page.js";
import { notes } from "./statement.js";

type Bytes = Uint8Array<ArrayBuffer>;

/** Their addresses last as long as the page, since an opening cannot be made again. */
export function commitmentFiles(name: string, commitment: Bytes, opening: Bytes): HTMLElement {
  const link = (extension: string, bytes: Bytes): HTMLElement =>
    download(`${name}.${extension}`, URL.createObjectURL(new Blob([bytes])));
  return element(
    "p",
    {},
    ...["Publish ", link("commitment", commitment), ". Keep ", link("opening", opening)],
    " private: it holds the value, and cannot be made again.",
  );
}

export function offerToCommit(
  input: string,
  field: Field,
  perform: (action: Action, button: HTMLElement) => void,
): void {
  const below = element("div", { className: "hint below" });
  const commit: Action = async (prover, { program, args, files, rules, reading }, { output }) => {
    const value = Object.entries(args ?? {}).find(([name]) => name === input)?.[1];
    if (value === undefined) throw new TreeproofError("input", `Give ${input} a value first.`);
    const made = await prover.ask("commit", { program, input, value, files, rules, reading });
    field.choose(new File([made.opening], `${input}.opening`));
    below.replaceChildren(commitmentFiles(input, made.commitment, made.opening));
    below.querySelector("a")?.focus();
    output.append(...notes(made.notes));
  };
  const button = smallButton("Commit", `Commit to ${input}`, () => perform(commit, button));
  const fit = (): void => {
    button.hidden = field.file?.name.endsWith(".opening") ?? false;
    below.textContent = button.hidden ? "" : "To prove, commit to it first, or choose its opening.";
  };
  field.label.after(button);
  field.root.append(below);
  field.root.addEventListener("input", fit);
  fit();
}
