// Small changes to a text. Most make it invalid, and then the solver must refuse it as Node does.
import type { Random } from "../random.js";

const TOKEN = /"(?:[^"\\\n]|\\.)*"|[\p{L}\p{M}\d_$]+|\.\.\.|=>|\?\.|[+\-*=!<>&|?]+|\n|\S/gu;
const VOCABULARY = [
  ...`( ) [ ] { } , ; : . ... ?. => = += ++ ! ? ?? || && + in of let const var function new typeof return throw
    break continue default case else export as a b x 1 "a" null static check undefined __proto__`.split(
    /\s+/,
  ),
  ..."\n\n\n,,",
  '"use strict";',
];

export function withTypo(random: Random, text: string): string {
  const tokens = [...text.matchAll(TOKEN)];
  const at = random.below(tokens.length);
  const [first, last] = [tokens[at]!, tokens[Math.min(at + random.below(4), tokens.length - 1)]!];
  const [start, middle, end] = [
    first.index,
    first.index + first[0].length,
    last.index + last[0].length,
  ];
  const [before, part, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  const other = () => (random.oneIn(4) ? random.pick(tokens)[0] : random.pick(VOCABULARY));
  return random.either(
    () => `${before} ${other()} ${text.slice(start)}`,
    () => `${before} ${other()} ${text.slice(middle)}`,
    () => `${before} ${text.slice(middle)}`,
    () => `${before} ${after}`,
    () => `${before}${part} ${part}${after}`,
    () => `${before}(${part})${after}`,
  );
}
