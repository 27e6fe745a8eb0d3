//! States that meet are merged, so branches in a row do not multiply.

use backstitch::{Budget, Functions, Options, Program, Verdict};

use super::{checking, fails_on, holds};

/// The work to read and explore a check that has this statement so many times, with `#` for a number.
fn work(start: &str, statement: &str, count: usize) -> u64 {
    let statements: String = (0..count).map(|n| statement.replace('#', &n.to_string())).collect();
    let (text, budget) =
        (checking(&format!("{start} {statements} assert(s !== x);")), Budget::default());
    let program = Program::parse_with(&text, &Functions::default(), &budget).unwrap();
    assert!(
        program.to_smtlib(0).err().is_none_or(|it| !it.message.contains("no one formula")),
        "{statement}"
    );
    budget.spent()
}

#[test]
fn the_work_grows_with_the_number_of_branches() {
    let helper = "const f = (k) => { if (x.includes(k)) return 'a'; if (x === k + k) return null; return 'b'; };";
    for (start, statement) in [
        ("let s = '';", "if (x.includes('#')) s += 'a';"),
        (&format!("let s = ''; {helper}"), "s += f('#') ?? '';"),
        (
            "let s = '';",
            "switch (x[#]) { case 'a': s += 1; case 'b': s += 2; break; default: s += 3; }",
        ),
        (
            "let s = '';",
            "try { if (x.includes('#')) throw 1; s += 'a'; } catch { s += 'b'; } finally { s += 'c'; }",
        ),
    ] {
        let [few, many] = [20, 80].map(|count| work(start, statement, count));
        assert!(many < 6 * few, "{statement}: {few}, and then {many}");
    }
}

#[test]
fn values_of_different_kinds_stay_apart() {
    let kinds = "const v = x === 'a' ? [1] : x === 'b' ? null : x === 'c' ? 0.5 : x;";
    holds(&format!("{kinds} assert((typeof v === 'string') === !/^[abc]$/.test(x));"));
    fails_on(&format!("{kinds} assert(v?.[0] !== 1);"), r#""a""#);
    fails_on(&format!("{kinds} assert(v !== 0.5);"), r#""c""#);
}

#[test]
fn an_object_keeps_the_shape_that_each_path_gave_it() {
    let build = "const o = {}, list = [];
        for (const k of 'abc') if (x.includes(k)) { o[k] = 1; list.push(k); }";
    holds(&format!("{build} assert(Object.keys(o).join() === list.join());"));
    holds(&format!("{build} assert(('b' in o) === x.includes('b'));"));
    fails_on(
        &format!("assume(/^a?b?c?$/.test(x)); {build} assert(list.join('') !== 'ac');"),
        r#""ac""#,
    );
}

#[test]
fn a_loop_with_a_constant_test_is_followed_to_its_end() {
    let find =
        "let at = -1; for (let i = 0; i < 200; i++) if (x === 'host' + i) { at = i; break; }";
    holds(&format!("{find} assert(at < 0 || x.startsWith('host'));"));
    fails_on(&format!("{find} assert(at !== 199);"), r#""host199""#);
}

#[test]
fn a_count_of_branches_can_be_an_index() {
    let fill =
        "const found = []; let n = 0; for (const k of 'abc') if (x.includes(k)) found[n++] = k;";
    holds(&format!(
        "{fill} assert(found.length === n && found.includes('b') === x.includes('b'));"
    ));
}

#[test]
fn a_loop_without_a_proof_says_up_to_what_length_it_holds() {
    let body = "let out = '', last; for (const c of x) out += c === last || c === '<' ? '' : (last = c); assert(!out.includes('<'));";
    let calls = std::cell::Cell::new(0);
    let budget = Budget::until(move || calls.replace(calls.get() + 1) > 1_000);
    let verdict = crate::parse(&checking(body)).solve(0, &Options::default(), &budget).verdict;
    let Verdict::Unknown(reason) = verdict else { panic!("{verdict:?}") };
    let reason = reason.to_string();
    assert!(reason.contains("which is no transducer: it compares two strings"), "{reason}");
    assert!(
        reason.contains("the claims hold for every input of length ")
            && reason.ends_with(" or less (line 1)"),
        "{reason}"
    );
    holds(&format!("assume(x.length <= 4); {body}"));
}

#[test]
fn a_zero_that_may_be_negative_is_not_taken_for_a_plain_one() {
    fails_on("assume(!x); assert(Object.is(-x.length, 0));", r#""""#);
}
