/** What the page draws over the text: the lines in play, and each variable's colour. */

import { syntaxTree } from "@codemirror/language";
import { type EditorState, type Range, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";

export const setMarks = StateEffect.define<DecorationSet>();
/** Gives the CSS class of each variable, by name. */
export const setColours = StateEffect.define<Map<string, string>>();

const marks = StateField.define<DecorationSet>({
  create: (): DecorationSet => Decoration.none,
  update: (set, { effects, changes }): DecorationSet =>
    effects.find((effect): boolean => effect.is(setMarks))?.value ?? set.map(changes),
  provide: (field): ReturnType<typeof EditorView.decorations.from> =>
    EditorView.decorations.from(field),
});

const colours = StateField.define<Map<string, string>>({
  create: (): Map<string, string> => new Map(),
  update: (map, { effects }): Map<string, string> =>
    effects.find((effect): boolean => effect.is(setColours))?.value ?? map,
});

/** Marks the lines that these ranges touch. `ranges` holds starts and ends in turn. */
export function lineMarks({ doc }: EditorState, ranges: Uint32Array, name: string): DecorationSet {
  const mark = Decoration.line({ class: name });
  const lineAt = (index: number): number =>
    doc.lineAt(Math.min(ranges[index] ?? 0, doc.length)).number;
  const lines = new Set<number>();
  for (let index = 0; index < ranges.length; index += 2) {
    for (let line = lineAt(index); line <= lineAt(index + 1); line++) lines.add(line);
  }
  return Decoration.set(
    [...lines].map((line): Range<Decoration> => mark.range(doc.line(line).from)),
    true,
  );
}

function colourVariables({ state, viewport }: EditorView): DecorationSet {
  const found: Range<Decoration>[] = [];
  syntaxTree(state).iterate({
    ...viewport,
    enter({ name, from, to }): void {
      const isVariable = /^(variableName|VariableName|VariableDefinition)$/.test(name);
      const colour = isVariable && state.field(colours).get(state.sliceDoc(from, to));
      if (colour) found.push(Decoration.mark({ class: colour }).range(from, to));
    },
  });
  return Decoration.set(found);
}

const variables = ViewPlugin.fromClass(
  class {
    set: DecorationSet = Decoration.none;
    update({ view }: ViewUpdate): void {
      this.set = colourVariables(view);
    }
  },
  { decorations: ({ set }): DecorationSet => set },
);

export const decorations = [marks, colours, variables];
