// The editor, which highlights by the grammar that other editors use.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import grammar from "../../editors/lamb.tmLanguage.json";

export const SOURCE_PATH = "program.lamb";

/** The tag for a scope, by how its name starts. */
const TAGS: [string, string][] = [
  ["comment", "comment"],
  ["string", "string"],
  ["constant", "literal"],
  ["keyword.operator", "operator"],
  ["keyword", "keyword"],
  ["entity", "typeName"],
];

const TOKENS = grammar.patterns.map(({ name, match, begin, end }) => ({
  // A string ends on its own line.
  pattern: new RegExp(match ?? `${begin}(?:\\\\.|.)*?(?:${end}|$)`, "y"),
  tag: TAGS.find(([start]) => name.startsWith(start))?.[1] ?? null,
}));

function token(stream: StringStream): string | null {
  for (const { pattern, tag } of TOKENS) {
    pattern.lastIndex = stream.pos;
    if (pattern.test(stream.string) && pattern.lastIndex > stream.pos) {
      stream.pos = pattern.lastIndex;
      return tag;
    }
  }
  stream.next();
  return null;
}

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  { tag: tags.string, color: "var(--good)" },
  { tag: tags.literal, color: "var(--doubt)" },
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: tags.typeName, color: "var(--accent)" },
]);

const theme = EditorView.theme({
  "&": { border: "1px solid var(--line)", borderRadius: "6px", overflow: "hidden" },
  ".cm-scroller": { fontFamily: "var(--mono)", fontSize: "0.875rem", maxHeight: "32rem" },
  ".cm-content": { minHeight: "12rem", caretColor: "var(--ink)" },
  ".cm-gutters": { background: "var(--panel)", color: "var(--faint)", border: "0" },
  ".cm-tooltip": { background: "var(--panel)" },
});

/** Tab is left to move the focus. */
export function createEditor(parent: HTMLElement, onChange: () => void): EditorView {
  return new EditorView({
    parent,
    extensions: [
      StreamLanguage.define({ token, languageData: { commentTokens: { line: "#" } } }),
      syntaxHighlighting(colours),
      theme,
      lineNumbers(),
      history(),
      bracketMatching(),
      highlightSpecialChars(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Source of the program" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange()),
    ],
  });
}

/** Underlines the place that an error names, or else nothing. */
export function markError(editor: EditorView, message: string): void {
  editor.dispatch(setDiagnostics(editor.state, diagnostics(editor.state.doc, message)));
}

/** An error has its place and cause, then the line, then a caret under each character at fault. */
function diagnostics(source: Text, error: string): Diagnostic[] {
  const place = /program\.lamb: line (\d+), column (\d+): (.*)(?:\n.*\n[ |]*(\^+))?/.exec(error);
  const [, number, column, message, carets = "^"] = place ?? [];
  if (message === undefined || Number(number) > source.lines) return [];
  const line = source.line(Number(number));
  const after = (characters: number): number =>
    line.from + [...line.text].slice(0, characters).join("").length;
  const start = Number(column) - 1;
  return [{ from: after(start), to: after(start + carets.length), severity: "error", message }];
}
