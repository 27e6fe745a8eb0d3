/** CodeMirror, as the page drives it. Offsets count UTF-16 units. */

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Action, type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";

import { decorations, lineMarks, setColours, setMarks } from "./decorations.js";
import { javascript, typescript } from "./javascript/language.js";
import { type Preparation, preparationFor } from "./javascript/preparation.js";
import { path, smtlib } from "./languages.js";

const LANGUAGES = { path, smtlib, javascript, typescript };

/** Marks an edit that the page need not be told of. */
const fromThePage = Annotation.define<boolean>();

/** Start, end, and the text to put in their place. */
type Fix = [number, number, string];
/** Start, end, whether it is an error, message, and what would put it right. */
type Problem = [number, number, boolean, string, Fix | undefined];

const highlighting = HighlightStyle.define([
  { tag: tags.comment, class: "token-comment" },
  { tag: [tags.keyword, tags.bool, tags.null], class: "token-keyword" },
  { tag: tags.typeName, class: "token-function" },
  { tag: [tags.string, tags.regexp, tags.number, tags.escape], class: "token-literal" },
]);

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(
    parent: Element,
    private readonly onEdit: (text: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  /** Starts on another document, with no history to undo. */
  open(text: string): void {
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      autocompletion({ icons: false }),
      placeholder(
        'Paste JavaScript or TypeScript, or write a path such as:  assert x + "b" in /a*b/',
      ),
      syntaxHighlighting(highlighting),
      decorations,
      this.language.of(path),
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      // The page opens a dropped file. The editor would paste it.
      EditorView.domEventHandlers({
        drop: (event): boolean => Boolean(event.dataTransfer?.files.length),
      }),
      EditorView.updateListener.of(({ docChanged, state, transactions }): void => {
        const isKnown = transactions.every((it): boolean => it.annotation(fromThePage) === true);
        if (docChanged && !isKnown) this.onEdit(state.doc.toString());
      }),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  preparationFor(text: string): Preparation | undefined {
    return preparationFor(text);
  }

  /** Follows a change that the page has made to the text, as an edit that can be undone. */
  rewrite(text: string): void {
    const old = this.view.state.doc.toString();
    let from = 0;
    while (from < old.length && old[from] === text[from]) from++;
    this.view.dispatch({
      changes: { from, to: old.length, insert: text.slice(from) },
      annotations: [isolateHistory.of("full"), fromThePage.of(true)],
    });
  }

  setSyntax(name: keyof typeof LANGUAGES): void {
    const language = LANGUAGES[name];
    if (this.language.get(this.view.state) === language) return;
    this.view.dispatch({ effects: this.language.reconfigure(language) });
  }

  setColours(colours: Map<string, string>): void {
    this.view.dispatch({ effects: setColours.of(colours) });
  }

  /** Gives lines a CSS class, and brings the first into view unless the user is typing. */
  markLines(ranges: Uint32Array, name: string): void {
    const { state, hasFocus, scrollDOM } = this.view;
    this.view.dispatch({ effects: setMarks.of(lineMarks(state, ranges, name)) });
    if (ranges[0] === undefined || hasFocus) return;
    // Not `scrollIntoView`, which would scroll a phone's page away from the picture as well.
    const { top, bottom } = this.view.lineBlockAt(this.clamp(ranges[0]));
    const { scrollTop, clientHeight } = scrollDOM;
    if (top < scrollTop || bottom + 12 > scrollTop + clientHeight)
      scrollDOM.scrollTop = top - clientHeight / 3;
  }

  setProblems(problems: Problem[]): void {
    const diagnostics = problems.map(([from, to, isError, message, fix]): Diagnostic => ({
      from: this.clamp(from),
      to: this.clamp(to),
      severity: isError ? "error" : "warning",
      message,
      actions: fix === undefined ? [] : [this.fixAction(fix, from)],
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Moves the cursor to a range, after replacing it if there is a replacement. */
  visit(from: number, to: number, insert: string | undefined): void {
    const anchor = this.clamp(from);
    const changes = insert === undefined ? [] : { from: anchor, to: this.clamp(to), insert };
    const head = insert === undefined ? this.clamp(to) : anchor + insert.length;
    this.view.dispatch({ changes, selection: { anchor, head }, scrollIntoView: true });
    this.view.focus();
  }

  private fixAction([from, to, text]: Fix, problemAt: number): Action {
    return {
      name: text === "" ? "Remove it" : `Write ${text.trim()}`,
      // Typing may have moved the problem since.
      apply: (_view, now): void => this.visit(from + now - problemAt, to + now - problemAt, text),
    };
  }

  private clamp(offset: number): number {
    return Math.min(offset, this.view.state.doc.length);
  }
}
