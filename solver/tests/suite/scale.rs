//! Plain code of ordinary size. Each check must be answered within a fixed amount of work.

use backstitch::{Budget, Options};

use crate::parse;

const WORDS: &str = "select insert update delete drop union exec declare truncate alter create grant revoke merge \
    call shutdown waitfor sleep benchmark having where from table cast convert char concat outfile script alert";

pub fn each_word(line: impl Fn(usize, &str) -> String) -> String {
    WORDS.split(' ').enumerate().map(|(index, word)| line(index, word)).collect()
}

/// A path that deletes so many words, and finds the first of them in what is left.
pub fn deny_list(count: usize) -> String {
    let line =
        |at: usize, word: &str| format!("x{} := replaceAll(x{at}, \"{word}\", \"\")\n", at + 1);
    each_word(|at, word| if at < count { line(at, word) } else { String::new() })
        + &format!("assert contains(x{count}, \"select\")")
}

#[track_caller]
fn answers(text: &str, status: &str, millions: u64) {
    let budget = Budget::default().with_work(millions * 1_000_000);
    let outcome = parse(text).solve(0, &Options::default(), &budget);
    assert_eq!(outcome.verdict.status(), status, "{:?} after {}", outcome.verdict, budget.spent());
    // Short inputs are tried apart from the search, and would hide that it has failed.
    assert!(outcome.stats.work > 0);
}

#[track_caller]
fn check(body: &str, status: &str, millions: u64) {
    let words = each_word(|_, word| format!("{word:?},"));
    answers(&format!("const WORDS = [{words}]; function check(x) {{ {body} }}"), status, millions);
}

#[test]
fn a_deny_list_is_got_round_in_each_language() {
    answers(&deny_list(30), "sat", 10);
    let (calls, rest) = (
        each_word(|_, _| "(str.replace_all ".into()),
        each_word(|_, word| format!(" {word:?} \"\")")),
    );
    answers(
        &format!(
            "(declare-const x String)(assert (str.contains {calls}x{rest} \"union\"))(check-sat)"
        ),
        "sat",
        10,
    );
    let clean = "let s = x; for (const word of WORDS) s = s.replaceAll(word, '');";
    check(
        &format!(
            "assume(/^q=[a-z]+;$/.test(x) && !x.includes('union')); {clean} assert(!s.includes('union'));"
        ),
        "sat",
        20,
    );
    check(
        &format!("assume(!WORDS.some((it) => x.includes(it))); {clean} assert(s === x);"),
        "unsat",
        20,
    );
}

#[test]
fn a_narrow_search_that_fails_leaves_the_proof_to_the_whole_one() {
    let stars = "let s = x; for (const word of WORDS) s = s.replaceAll(word, '*');";
    check(&format!("{stars} assert(!WORDS.some((it) => s.includes(it)));"), "unsat", 40);
}

#[test]
fn a_counted_repeat_is_replaced() {
    check("assert(!x.replace(/<[^>]{1,40}>/g, '').includes('<b>'));", "sat", 10);
    check("assert(!x.replace(/<[^>]{0,60}>/g, ' ').includes('<script>'));", "unsat", 10);
    answers(
        "y := replaceAll(x, /<[^>]{0,60}>/, \" \")\nassert contains(y, \"<script>\")",
        "unsat",
        10,
    );
}

#[test]
fn many_ifs_append() {
    let classes =
        "let s = 'page'; for (const word of WORDS) if (x.includes(word)) s += ' is-' + word;";
    check(&format!("{classes} assert(/^[a-z -]+$/.test(s));"), "unsat", 2);
    check(&format!("{classes} assert(!s.toUpperCase().includes('  '));"), "unsat", 5);
    check(
        &format!("{classes} assume(x.endsWith('unions')); assert(s.includes('is-union'));"),
        "unsat",
        5,
    );
    check(&format!("{classes} assert(!(s.includes('drop') && s.endsWith('cast')));"), "sat", 5);
}

#[test]
fn many_hosts_are_tried() {
    let hosts = "const hosts = WORDS.flatMap((it) => ['www', 'api', 'cdn', 'm'].map((sub) => `${sub}.${it}.com`));";
    check(
        &format!(
            "{hosts} for (const host of hosts) if (x.startsWith(host + '/')) return assert(/^[a-z.]+\\//.test(x));"
        ),
        "unsat",
        10,
    );
    check(
        &format!(
            "{hosts} if (hosts.some((it) => x === it || x.endsWith('.' + it))) assert(x.endsWith('.com'));"
        ),
        "unsat",
        10,
    );
}

#[test]
fn a_large_table_makes_a_round_trip() {
    let entries = |line: &dyn Fn(u32) -> String| (0x100..0x200).map(line).collect::<Vec<_>>();
    let names = entries(&|code| format!("&n{code};")).join("|");
    let tables = |last: u32| {
        let encode = entries(&|code| format!("'\\u{code:04x}': '&n{code};'")).join(",");
        let decode = entries(&|code| format!("'&n{code};': '\\u{:04x}'", code.min(last))).join(",");
        format!("const E = {{ '&': '&amp;', {encode} }}, D = {{ '&amp;': '&', {decode} }};")
    };
    let law = format!(
        "assert(x.replace(/[&\\u0100-\\u01ff]/g, (c) => E[c]).replace(/&amp;|{names}/g, (it) => D[it]) === x);"
    );
    check(&(tables(0x1ff) + &law), "unsat", 20);
    check(&(tables(0x1fe) + &law), "sat", 20);
    let walk = "let s = ''; for (const c of x) s += E[c] ?? c;";
    check(&format!("{} {walk} assert(!/[\\u0100-\\u01ff]/.test(s));", tables(0)), "unsat", 40);
    check(
        &format!(
            "{} {walk} assume(!x.includes('&')); assert(!s.includes('n400;&n300'));",
            tables(0)
        ),
        "sat",
        40,
    );
}
