// One value of a form, which is typed or else is a file.

import { TreeproofError } from "../package/error.js";
import { element, size, smallButton, visible } from "./page.js";

/** The files that a form's values name. */
export type Files = Record<string, Uint8Array | string>;

const MAX_FILE_BYTES = 640 << 20;

export async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_FILE_BYTES) {
    throw new TreeproofError("limit", `${file.name}: longer than ${size(MAX_FILE_BYTES)}`);
  }
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new TreeproofError("system", `${file.name} cannot be read: choose it again`);
  }
}

let fields = 0;

export class Field {
  readonly root: HTMLElement;
  readonly heading: HTMLElement;
  readonly label: HTMLElement;
  /** A browser's spelling checker may send text away, and its autofill may keep it. */
  readonly box: HTMLTextAreaElement = element("textarea", {
    id: `field-${fields++}`,
    rows: 1,
    spellcheck: false,
    autocomplete: "off",
    autocapitalize: "off",
  });
  file: File | undefined;
  #chosen: HTMLElement = element("div", { className: "chosen", hidden: true });
  #button: HTMLButtonElement;
  #name: string;

  constructor(name: string, ...details: HTMLElement[]) {
    this.#name = name;
    const picker = element("input", { type: "file", hidden: true });
    picker.onchange = () => {
      this.choose(picker.files?.[0]);
      picker.value = "";
    };
    this.#button = smallButton("File…", `File for ${name}`, () =>
      this.file ? this.choose(undefined) : picker.click(),
    );
    const words = details.flatMap((detail) => [" ", detail]);
    this.label = element("label", { htmlFor: this.box.id }, name, ...words);
    this.heading = element("div", { className: "heading" }, this.label, this.#button);
    this.root = element(
      "div",
      { className: "field" },
      this.heading,
      this.box,
      this.#chosen,
      picker,
    );
    this.root.ondrop = (event) => {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      event.stopPropagation();
      this.choose(file);
    };
  }

  get isEmpty(): boolean {
    return !this.file && this.box.value.trim() === "";
  }

  /**
   * The value as the command line spells it. A `String` is its own text, and other text of several
   * lines is a file's. Files are put in `folder`.
   */
  async spelling(files: Files, folder: string, type?: string): Promise<string> {
    const text = this.box.value;
    if (!this.file && type === "String") return JSON.stringify(text);
    const isDocument = type === "PublicKey" || (type !== "Bytes" && text.trim().includes("\n"));
    if (!this.file && !isDocument) return text.trim();
    const path = `${folder}/${this.file?.name ?? "text"}`;
    files[path] = this.file ? await bytesOf(this.file) : text;
    return `./${path}`;
  }

  choose(file: File | undefined): void {
    this.file = file;
    this.box.hidden = file !== undefined;
    this.#chosen.hidden = file === undefined;
    this.#chosen.textContent = file ? `${visible(file.name)} (${size(file.size)})` : "";
    this.#button.textContent = file ? "Clear" : "File…";
    this.#button.ariaLabel = `${file ? "Clear the file" : "File"} for ${this.#name}`;
    this.root.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
