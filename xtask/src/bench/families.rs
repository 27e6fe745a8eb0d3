//! Programs of any size.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::solvers::Verdict::{self, Sat, Unsat};

pub struct Family {
    pub name: &'static str,
    pub verdict: Verdict,
    /// The size to start from.
    pub size: usize,
    pub program: fn(usize) -> String,
}

impl Family {
    /// Writes the program of one size into a folder, and gives its file.
    pub fn write(&self, folder: &Path, size: usize) -> Result<PathBuf> {
        let words = self.name.split(|c: char| !c.is_ascii_alphabetic()).filter(|w| !w.is_empty());
        let name = words.collect::<Vec<_>>().join("-").to_lowercase();
        let program = (self.program)(size);
        let extension = match &program {
            text if text.starts_with('(') => "smt2",
            text if text.starts_with("function check") => "js",
            _ => "sl",
        };
        let file = folder.join(format!("{name}-{size}.{extension}"));
        fs::write(&file, program)?;
        Ok(file)
    }
}

/// Families whose cost should grow in step with their size.
pub const GROWTH: [Family; 13] = [
    Family { name: "Chain of concatenations", verdict: Sat, size: 1000, program: concatenations },
    Family {
        name: "Chain of concatenations, with lengths",
        verdict: Unsat,
        size: 300,
        program: lengths,
    },
    Family { name: "Chain of sanitisers", verdict: Sat, size: 100, program: sanitisers },
    Family { name: "Long literal", verdict: Sat, size: 20_000, program: literal },
    Family { name: "Counted repetition", verdict: Sat, size: 10_000, program: repetition },
    Family { name: "Independent variables", verdict: Sat, size: 1000, program: independent },
    Family { name: "Wide disjunction", verdict: Unsat, size: 1000, program: disjunction },
    Family { name: "Deny list of n words", verdict: Sat, size: 10, program: deny_list },
    Family { name: "Tags of up to n letters", verdict: Unsat, size: 20, program: short_tags },
    Family { name: "Independent ifs that append", verdict: Unsat, size: 50, program: appends },
    Family { name: "Hosts tried in a loop", verdict: Unsat, size: 100, program: hosts },
    Family { name: "Round trip through n entities", verdict: Unsat, size: 100, program: entities },
    Family { name: "Rounds of push, check and pop", verdict: Sat, size: 3000, program: rounds },
];

/// Families whose cost must explode.
pub const HARD: [Family; 2] = [
    Family { name: "Cayley graph of n! nodes", verdict: Unsat, size: 2, program: permutations },
    Family { name: "Tiling a corridor 2ⁿ wide", verdict: Sat, size: 1, program: tiling },
];

/// Searches of about a second, each in another part of the solver. The page is timed on these.
pub const SEARCHES: [Family; 8] = [
    Family { name: "Cases of concatenations", verdict: Unsat, size: 14, program: cases },
    Family { name: "Counted repetition", verdict: Sat, size: 200_000, program: repetition },
    Family { name: "Cayley graph of n! nodes", verdict: Unsat, size: 8, program: permutations },
    Family { name: "Tiling a corridor 2ⁿ wide", verdict: Sat, size: 9, program: tiling },
    Family { name: "Complement of a regex", verdict: Unsat, size: 15, program: complement },
    Family { name: "Pigeons in holes", verdict: Unsat, size: 8, program: pigeons },
    Family { name: "Lengths that add up", verdict: Unsat, size: 20, program: knapsack },
    Family { name: "Tags in JavaScript", verdict: Unsat, size: 15, program: tags },
];

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn concatenations(n: usize) -> String {
    lines(n, |i| format!("x{} := x{i} + y{i}; assert y{i} in /[ab]*/", i + 1))
        + &format!("assert x{n} in /c.*ab/")
}

fn lengths(n: usize) -> String {
    lines(n, |i| format!("x{} := x{i} + y{i}; assert len(y{i}) > 0", i + 1))
        + &format!("assert len(x{n}) < {n}")
}

fn sanitisers(n: usize) -> String {
    let names = ["htmlEscape", "toLower", "addslashes", "trim"];
    lines(n, |i| format!("x{} := {}(x{i})", i + 1, names[i % names.len()]))
        + &format!("assert contains(x{n}, \"on load\")")
}

fn literal(n: usize) -> String {
    let mut random = fastrand::Rng::with_seed(0);
    let text: String = (0..n).map(|_| random.char('a'..='z')).collect();
    format!("y := x + \"{text}\" + z\nassert y in /<[a-z]*>/\nassert contains(y, \"script\")")
}

fn repetition(n: usize) -> String {
    format!("y := x + z\nassert y in /([a-c]d?){{{n}}}/\nassert x in /b+/\nassert z in /.*cd/")
}

fn independent(n: usize) -> String {
    lines(n, |i| {
        format!("assert x{i} in /[^&]*/; assert replaceAll(x{i}, \"<\", \"&lt;\") in /.*&.*;{i}/")
    })
}

fn disjunction(n: usize) -> String {
    let cases: Vec<String> = (0..n).map(|i| format!("x == \"key{i}\"")).collect();
    format!(
        "y := x + z\nassert {}\nassert y in /key[0-9]*=.*/\nassert z in /[a-z]*/",
        cases.join(" or ")
    )
}

/// So many words of six letters, all different.
fn words(count: usize) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(0);
    (0..count).map(|_| (0..6).map(|_| random.lowercase()).collect()).collect()
}

fn check(body: &str) -> String {
    format!("function check(x) {{\n{body}\n}}")
}

fn deny_list(n: usize) -> String {
    let words = words(n);
    let calls = lines(n, |i| format!(".replace(/{}/g, '')", words[i]));
    check(&format!("assert(!x{calls}.includes('{}'));", words[n / 2]))
}

fn short_tags(n: usize) -> String {
    check(&format!("assert(!x.replace(/<[^>]{{1,{n}}}>/g, ' ').includes('<script>'));"))
}

fn appends(n: usize) -> String {
    let words = words(n);
    let branches = lines(n, |i| format!("if (x.includes('{0}')) s += ' is-{0}';", words[i]));
    check(&format!("let s = 'page';\n{branches}assert(/^[a-z -]+$/.test(s));"))
}

fn hosts(n: usize) -> String {
    let test =
        "if (x.startsWith(`https://${host}.com/`)) return assert(/^https:..[a-z.]+[/]/.test(x));";
    check(&format!("for (const host of {:?}) {test}", words(n)))
}

fn entities(n: usize) -> String {
    let letter = |i: usize| format!("\\u{:04x}", if i == 0 { 0x26 } else { 0x100 + i });
    let names: Vec<String> = words(n).iter().map(|word| format!("&{word};")).collect();
    let encode = lines(n, |i| format!("'{}': '{}',", letter(i), names[i]));
    let decode = lines(n, |i| format!("'{}': '{}',", names[i], letter(i)));
    let (letters, names) = ((0..n).map(letter).collect::<String>(), names.join("|"));
    check(&format!(
        "const E = {{\n{encode}}}, D = {{\n{decode}}};
assert(x.replace(/[{letters}]/g, (c) => E[c]).replace(/{names}/g, (name) => D[name]) === x);"
    ))
}

fn rounds(n: usize) -> String {
    let round = |i| {
        format!(
            "(push)(declare-const y String)(assert (= y (str.++ x \"k{i}\")))(assert (str.contains x \"{}\"))(check-sat)(pop)",
            i % 1000
        )
    };
    "(declare-const x String)(assert (str.in_re x (re.+ (re.range \"0\" \"9\"))))\n".to_string()
        + &lines(n, round)
}

/// The letters `b` and `c` generate every permutation of the states. The program asks for one
/// that both fixes the first state and moves it, so each must be ruled out.
fn permutations(n: usize) -> String {
    let swapped = |i| if i < 2 { 1 - i } else { i };
    let moves = lines(n, |i| {
        format!("q{i} -> q{} on \"b\"; q{i} -> q{} on \"c\"", (i + 1) % n, swapped(i))
    });
    format!(
        "automaton Shuffle {{\nstart q0\naccept q1\nq0 -> q0 on \"d\"; q1 -> q1 on \"e\"\n{moves}}}
y := replaceAll(x, \"a\", z)
assert x in /(ad)+ae/
assert z in /[bc]*/
assert y in Shuffle"
    )
}

/// The paper's proof that `replaceAll` is EXPSPACE-hard, asking for two rows of a chessboard.
///
/// A cell is its column's number and a tile, `0` or `1`. The number's bit `i` is the `i`th letter,
/// a capital if it is set. The assignments make one copy of the board for each column, in which
/// only that column's number is all `$`, so one small automaton can compare tiles across rows.
fn tiling(n: usize) -> String {
    let clear = |i: usize| char::from(b'a' + i as u8).to_string();
    let set = |i: usize| clear(i).to_uppercase();
    let either = |i: usize| format!("[{}{}]", clear(i), set(i));
    let bits = |from, to, bit: &dyn Fn(usize) -> String| (from..to).map(bit).collect::<String>();
    let (first, last, any) = (bits(0, n, &clear), bits(0, n, &set), bits(0, n, &either));

    let mut forbidden = vec![format!("{last}[01][^#]"), format!("0{any}0"), format!("1{any}1")];
    for i in 0..n {
        let (carry, onwards) = (bits(i + 1, n, &set), format!("[01]{}", bits(0, i, &either)));
        for (bit, flipped) in [(clear(i), set(i)), (set(i), clear(i))] {
            forbidden.push(format!("{bit}{carry}{onwards}{bit}"));
            forbidden.extend((i + 1..n).map(|j| {
                let lower = bits(i + 1, j, &set) + &clear(j) + &bits(j + 1, n, &either);
                format!("{bit}{lower}{onwards}{flipped}")
            }));
        }
    }

    // A state remembers the tile above, if any, and counts `$`.
    let mut moves = String::new();
    for above in ["none", "zero", "one"] {
        moves += &format!("{above}0 -> none0 on \"!\"\n");
        moves += &lines(n, |marks| {
            let state = format!("{above}{marks}");
            format!("{state} -> {above}{} on \"$\"; {state} -> {above}0 on [^$!]", marks + 1)
        });
        for (tile, name) in [(0, "zero"), (1, "one")].into_iter().filter(|tile| tile.1 != above) {
            moves += &format!("{above}{n} -> {name}0 on \"{tile}\"\n");
        }
    }
    let copies = lines(n, |i| {
        let marked = |letter| format!("replaceAll(x{i}, \"{letter}\", \"$\")");
        format!("x{} := {} + {}", i + 1, marked(clear(i)), marked(set(i)))
    });
    let rules = lines(forbidden.len(), |i| format!("assert x0 not in /.*{}.*/", forbidden[i]));
    format!(
        "automaton Columns {{\nstart none0\naccept none0\n{moves}}}
assert x0 in /!(#{first}[01]({any}[01])*{last}[01]){{2}}#!/
{rules}{copies}assert x{n} in Columns"
    )
}

/// A word that is written twice has an even length, so for an even n no way of cutting it fits.
fn cases(n: usize) -> String {
    format!("y := a + b + c + d + a + b + c + d\nassert y in /(.{{{n}}})*./")
}

/// A deterministic automaton for these has to remember the last n letters.
fn complement(n: usize) -> String {
    format!(
        "assert x in /[ab]*/ and x not in /.*a.{{{n}}}/ and x not in /.*b.{{{n}}}/\nassert x in /.{{{n}}}.+/"
    )
}

fn declarations(n: usize) -> String {
    lines(n, |i| format!("(declare-const x{i} String)"))
}

fn names(n: usize, form: impl Fn(usize) -> String) -> String {
    (0..n).map(form).collect::<Vec<_>>().join(" ")
}

/// One string more than there are words, and no two the same.
fn pigeons(n: usize) -> String {
    let holes = |i| names(n, |hole| format!("(= x{i} \"hole {hole}\")"));
    declarations(n + 1)
        + &lines(n + 1, |i| format!("(assert (or {}))", holes(i)))
        + &format!("(assert (distinct {}))(check-sat)", names(n + 1, |i| format!("x{i}")))
}

/// Each string has one of two lengths, and no choice of them gives the total.
fn knapsack(n: usize) -> String {
    let either = |i| format!("(or (= (str.len x{i}) 0) (= (str.len x{i}) {}))", 100 + 2 * i * i);
    let all = names(n, |i| format!("x{i}"));
    declarations(n)
        + &lines(n, |i| format!("(assert {})", either(i)))
        + &format!("(assert (= (str.len (str.++ {all})) {}))(check-sat)", 120 * n + 1)
}

/// Replacing the tags of no letters or of n leaves no empty tag, since each leaves a dash behind.
fn tags(n: usize) -> String {
    format!("function check(x) {{ assert(!/<>/.test(x.replace(/<(?:.{{{n}}})?>/gs, '-'))); }}")
}
