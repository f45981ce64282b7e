// The form of a program's inputs: those that it declares, or else a list of arguments.

import type { Arguments, Interface } from "../package/types.js";
import { Field, type Files } from "./field.js";
import { element, smallButton } from "./page.js";

/** What was typed into a form. An argument that is `null` is a secret. */
export interface Typed {
  inputs: Record<string, string>;
  args: (string | null)[];
}

type Input = Interface["inputs"][number];

interface Argument {
  field: Field;
  secret: HTMLInputElement;
}

const SAMPLES = new Map([
  ["Bool", "true or false"],
  ["Bytes", "hex:00ff"],
  ["Date", "YYYY-MM-DD"],
  ["PublicKey", "PEM or JWK"],
]);

function isSecret({ field, secret }: Argument): boolean {
  return secret.checked || field.box.value.trim().startsWith("secret:");
}

export class InputForm {
  /** Takes each new field of a `committed` input. */
  onCommitted?: (name: string, field: Field) => void;
  #root: HTMLElement;
  #side: "prover" | "verifier";
  #declared: Input[] | undefined;
  /** By name and secrecy, so that an edit of the program never makes a typed secret public. */
  #fields = new Map<string, Field>();
  #arguments: Argument[] = [];
  #given = { public: new Map<string, string>(), secret: new Map<string, string>() };

  constructor(root: HTMLElement, side: "prover" | "verifier") {
    this.#root = root;
    this.#side = side;
  }

  /** Forgets all that was typed, and takes these values for the next program that is shown. */
  reset(shown: Typed, secrets?: Typed): void {
    this.#given = {
      public: new Map(Object.entries(shown.inputs)),
      secret: new Map(Object.entries(secrets?.inputs ?? {})),
    };
    this.#fields.clear();
    this.#arguments = shown.args.map((text, place) =>
      this.#argument(text ?? secrets?.args[place] ?? "", text === null),
    );
    this.#declared = undefined;
    this.#root.replaceChildren();
  }

  show(declared: Interface | null): void {
    const isSame = JSON.stringify(declared?.inputs) === JSON.stringify(this.#declared);
    this.#declared = declared?.inputs;
    // Drawing again would take the focus away.
    if (!isSame || !this.#root.hasChildNodes()) this.#draw();
  }

  async arguments(files: Files): Promise<Arguments> {
    if (this.#declared) {
      const named: [string, string][] = [];
      for (const input of this.#declared) {
        const field = this.#field(input);
        const isNeeded = !input.hasDefault && !this.#isCommitment(input);
        if (field.isEmpty && !(input.type === "String" && isNeeded)) continue;
        named.push([input.name, await field.spelling(files, input.name, input.type)]);
      }
      return Object.fromEntries(named);
    }
    const words: string[] = [];
    for (const [place, { field, secret }] of this.#arguments.entries()) {
      const word = await field.spelling(files, `argument-${place + 1}`);
      if (!secret.checked || word.startsWith("secret:")) words.push(word);
      else words.push(this.#side === "prover" ? `secret:${word}` : "secret");
    }
    return words;
  }

  /** What was typed and is public. A file may be an opening, and so never counts. */
  shareable(): Typed {
    const typed = (field: Field): string => (field.file ? "" : field.box.value);
    if (!this.#declared) {
      return {
        inputs: {},
        args: this.#arguments.map((it) => (isSecret(it) ? null : typed(it.field))),
      };
    }
    const inputs = this.#declared
      .filter((input) => !input.isSecret)
      .map((input): [string, string] => [input.name, typed(this.#field(input))])
      .filter(([, text]) => !text.trim().startsWith("secret:"));
    return { inputs: Object.fromEntries(inputs), args: [] };
  }

  /** All that a verifier can give of a secret. */
  #isCommitment(input: Input): boolean {
    return input.isSecret && this.#side === "verifier";
  }

  #field(input: Input): Field {
    const secrecy = input.isSecret ? "secret" : "public";
    const keyword = input.isCommitted ? "committed" : secrecy;
    const key = `${keyword} ${input.name}`;
    let field = this.#fields.get(key);
    if (!field) {
      const badge = element("span", { className: `badge ${keyword}` }, keyword);
      field = new Field(input.name, badge, element("span", { className: "hint" }));
      field.box.value = this.#given[secrecy].get(input.name) ?? "";
      this.#fields.set(key, field);
      if (input.isCommitted) this.onCommitted?.(input.name, field);
    }
    return field;
  }

  #argument(text: string, isSecret: boolean): Argument {
    const field = new Field("Argument");
    const secret = element("input", { type: "checkbox", checked: isSecret });
    const argument = { field, secret };
    const remove = smallButton("✕", "Remove the argument", () =>
      this.#change(this.#arguments.filter((other) => other !== argument)),
    );
    secret.oninput = () => {
      field.box.disabled = secret.checked && this.#side === "verifier";
    };
    field.box.value = text;
    field.box.placeholder = "42, [1,2,3], string:text or expr:…";
    field.label.after(element("label", { className: "choice" }, secret, " secret"));
    field.heading.append(remove);
    return argument;
  }

  #change(next: Argument[]): void {
    this.#arguments = next;
    this.#draw();
    (next.at(-1)?.field.box ?? this.#root.querySelector("button"))?.focus();
    this.#root.dispatchEvent(new Event("input", { bubbles: true }));
  }

  #draw(): void {
    if (this.#declared) {
      this.#root.replaceChildren(...this.#declared.map((input) => this.#drawInput(input)));
      return;
    }
    const fields = this.#arguments.map(({ field }, place) => {
      field.label.textContent = `Argument ${place + 1}`;
      return field.root;
    });
    const add = smallButton("Add an argument", "Add an argument", () =>
      this.#change([...this.#arguments, this.#argument("", false)]),
    );
    this.#root.replaceChildren(...fields, add);
  }

  #drawInput(input: Input): HTMLElement {
    const { root, label, box } = this.#field(input);
    label.lastElementChild?.replaceChildren(input.type);
    box.disabled = this.#isCommitment(input);
    if (box.disabled && input.isCommitted) box.placeholder = "Choose the file of its commitment.";
    else if (box.disabled) box.placeholder = "Hidden. If it is committed, choose the commitment.";
    else if (input.hasDefault) box.placeholder = "Worked out, unless you give it";
    else box.placeholder = SAMPLES.get(input.type) ?? "";
    return root;
  }
}
