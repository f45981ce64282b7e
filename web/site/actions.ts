// What the playground's buttons do with a job, and what each shows.

import { TreeproofError } from "../package/error.js";
import type { Job, Plan, ProofJob } from "../package/types.js";
import { commitmentFiles } from "./commitment.js";
import {
  card,
  count,
  download,
  element,
  paragraph,
  size,
  smallButton,
  table,
  verbatim,
} from "./page.js";
import type { Remote } from "./remote.js";
import { claim, notes, statementTable } from "./statement.js";

/** Where an action shows what it has so far. */
export interface Screen {
  output: HTMLElement;
  pictures: HTMLElement;
  /** An address for these bytes, which lasts until the screen is cleared. */
  address(blob: Blob): string;
}

export type Action = (prover: Remote, job: ProofJob, screen: Screen) => Promise<void>;

const MAX_NOTES = 200;

function withoutProof({
  context: _context,
  pad: _pad,
  commitResult: _hides,
  ...job
}: ProofJob): Job {
  return job;
}

export const run: Action = async (prover, job, { output }) => {
  const lines: string[] = [];
  prover.onNote = (note) => lines.length < MAX_NOTES && lines.push(note);
  try {
    const found = await prover.ask("run", withoutProof(job));
    const isFalse = found.result.type === "Bool" && found.result.value === false;
    const title = isFalse ? "The result is false, so it has no proof" : "Result";
    const shown = card(isFalse ? "warning" : "plain", title, verbatim(found.result.text));
    output.append(shown, ...notes(found.notes));
  } finally {
    if (lines.length > 0) output.append(card("plain", "Notes", verbatim(lines.join("\n"))));
  }
};

function costCards({ cost, statement, notes: lines }: Plan, job: ProofJob): HTMLElement[] {
  const figures = table([
    ["Rows", count(cost.rows)],
    ["Constraints", count(cost.constraints)],
    ["Memory", `about ${size(cost.memoryBytes)}`],
    ["Proof", size(cost.proofBytes)],
  ]);
  return [
    card("plain", "What a proof takes", figures),
    card("plain", "All that it shows", statementTable(statement, job.context)),
    ...notes(lines),
  ];
}

export const cost: Action = async (prover, job, { output }) => {
  output.append(...costCards(await prover.ask("stats", job), job));
};

export const prove: Action = async (prover, job, screen) => {
  await cost(prover, job, screen);
  const { proof, statement, commitment, opening, notes: lines } = await prover.ask("prove", job);
  const button = (name: string, content: BlobPart, text: string): HTMLElement =>
    Object.assign(download(name, screen.address(new Blob([content])), text), {
      className: "button",
    });
  const first = button("program.proof", proof, "Download the proof");
  first.classList.add("primary");
  const source = button(job.program, String(job.files?.[job.program]), "Download the program");
  const made = card(
    "plain",
    `The proof is ready (${size(proof.length)})`,
    element("div", { className: "actions" }, first, source),
    commitment && opening ? commitmentFiles("result", commitment, opening) : "",
    paragraph(`It shows that ${claim(statement)}, and nothing more.`),
    statementTable(statement, job.context),
  );
  screen.output.replaceChildren(made, ...notes(lines));
};

/** As an image, a picture can run no script and fetch nothing. */
function picture(title: string, src: string): HTMLElement {
  const image = element("img", { src, alt: title });
  const frame = element("div", { className: "picture", tabIndex: 0 }, image);
  const zoom = smallButton("Actual size", `Actual size: ${title}`, () => {
    zoom.ariaPressed = String(frame.classList.toggle("actual"));
  });
  zoom.ariaPressed = "false";
  const actions = element(
    "div",
    { className: "actions" },
    download("drawing.svg", src, "Download"),
  );
  image.onload = () => image.naturalWidth > image.width && actions.prepend(zoom);
  return element("div", {}, frame, actions);
}

export const draw: Action = async (prover, proofJob, { pictures, address }) => {
  const job = withoutProof(proofJob);
  const { program, files, rules } = job;
  const format = "svg";
  const drawings: [string, () => Promise<unknown>][] = [
    [
      "The program's tree",
      async () => (await prover.ask("compile", { program, files, rules, format })).text,
    ],
    ["The result's tree", async () => (await prover.ask("run", { ...job, format })).result.value],
    ["The derivation, secrets included", () => prover.ask("trace", job)],
  ];
  for (const [title, drawing] of drawings) {
    let shown: HTMLElement;
    try {
      const blob = new Blob([String(await drawing())], { type: "image/svg+xml" });
      shown = picture(title, address(blob));
    } catch (error) {
      if (!(error instanceof TreeproofError && error.kind === "limit")) throw error;
      shown = card("warning", "Not drawn", paragraph(error.message));
    }
    pictures.append(element("h2", {}, title), shown);
  }
  pictures.firstElementChild?.scrollIntoView();
};
