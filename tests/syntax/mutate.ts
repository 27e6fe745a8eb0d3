// Small changes to a real file, most of which make it invalid.
import type { Random } from "../oracle/random.js";

/** Comments, and roughly the tokens. A mistake here only makes another kind of mutant. */
const PIECE =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\w$]+|\.\.\.|[-+*=!<>&|?]+|\S/g;

const STRANGERS =
  String.raw`( ) [ ] { } , ; : . ... ? ?. ?? => = += ++ ** ! * / < > | & @ #a ⏎ ⏎ ${"`"} "a" 1 01 1n
  "\01" /a/ a: () [] {} <T> "use␣strict"; arguments eval async await yield let static get set of in as new.target
  import.meta super this var const function function* class extends new delete return break continue default
  import export from else case with enum using type declare abstract readonly private constructor __proto__`
    .split(/\s+/)
    .map((it) => it.replace("⏎", "\n").replace("␣", " "));

/** The text with one token left out, added, replaced or moved, or with a line given twice. */
export function mutate(text: string, random: Random): { text: string; change: string } | undefined {
  const tokens = [...text.matchAll(PIECE)].filter((it) => !/^\/[/*]/.test(it[0]));
  if (tokens.length < 2) return undefined;
  const index = random.below(tokens.length - 1);
  const [token, next] = [tokens[index]!, tokens[index + 1]!];
  const [start, end] = [token.index, token.index + token[0].length];
  const lineStart = text.lastIndexOf("\n", start) + 1;
  const other = () => (random.oneIn(3) ? random.pick(tokens)[0] : random.pick(STRANGERS));
  const [from, to, put] = random.either<[number, number, string]>(
    () => [start, end, ""],
    () => [start, start, ` ${other()} `],
    () => [start, end, ` ${other()} `],
    () => [start, end, ` ${other()} `],
    () => [start, next.index + next[0].length, `${next[0]} ${token[0]}`],
    () => [lineStart, lineStart, text.slice(lineStart, text.indexOf("\n", start) + 1)],
  );
  const [before, after] = [text.slice(0, from), text.slice(to)];
  const change = `${before.slice(-60)}‹${text.slice(from, to)}→${put.slice(0, 100)}›${after.slice(0, 40)}`;
  return { text: before + put + after, change: change.replace(/\s*\n\s*/g, "⏎") };
}
