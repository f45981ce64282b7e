// Building the page. Whatever is given as a string becomes a text node, and never markup.

type Child = Node | string;
type Tone = "plain" | "success" | "failure" | "warning";

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<Kind extends HTMLElement = HTMLInputElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function card(tone: Tone, title: string, ...children: Child[]): HTMLElement {
  return element("div", { className: `card ${tone}` }, element("h3", {}, title), ...children);
}

export function paragraph(text: string): HTMLElement {
  return element("p", {}, text);
}

/** With the marks that turn the direction of writing spelled out, so that none hides or moves text. */
export function visible(text: string): string {
  return text.replace(/\p{Bidi_Control}/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
}

export function verbatim(text: string): HTMLElement {
  return element("pre", {}, visible(text));
}

export function table(rows: [string, string][]): HTMLElement {
  const cells = rows.flatMap(([name, value]) => [
    element("dt", {}, name),
    element("dd", {}, visible(value)),
  ]);
  return element("dl", {}, ...cells);
}

export function smallButton(text: string, label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", className: "small", ariaLabel: label, onclick }, text);
}

export function download(name: string, href: string, text: string = name): HTMLElement {
  return element("a", { href, download: name }, text);
}

export function count(number: number): string {
  return number.toLocaleString("en");
}

export function size(bytes: number): string {
  if (bytes < 1024) return `${bytes} bytes`;
  return bytes < 2 ** 20
    ? `${(bytes / 1024).toFixed(1)} KiB`
    : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}
