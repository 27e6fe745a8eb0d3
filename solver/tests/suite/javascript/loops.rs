//! Loops that are compiled into transducers. `cargo xtask oracle loops` has the random tests.

use backstitch::{Budget, Options, Verdict};

use super::{checking, fails_on, holds};
use crate::{budget, parse};

/// A function that is the same as an expression on every input. On the one input that has a given long result, a
/// claim then fails, which no short input would show.
#[track_caller]
fn computes(body: &str, expression: &str, (input, result): (&str, &str)) {
    let function = format!("function f(s) {{ {body} }} const s = x;");
    holds(&format!("{function} assert(f(s) === {expression});"));
    let only = format!(
        "assume(/^{}$/.test(x))",
        input.chars().map(|c| format!("[{c}~]")).collect::<String>()
    );
    fails_on(&format!("{function} {only}; assert(f(s) !== {result:?});"), &format!("{input:?}"));
}

/// Why the loop of a check is no transducer. The clock runs out after a fixed amount of work.
#[track_caller]
fn misfit(body: &str) -> String {
    let calls = std::cell::Cell::new(0);
    let budget = Budget::until(move || calls.replace(calls.get() + 1) > 300);
    let verdict = parse(&checking(body)).solve(0, &Options::default(), &budget).verdict;
    let Verdict::Unknown(reason) = &verdict else { panic!("{body} gave {verdict:?}") };
    let reason = reason.to_string();
    let why = reason.split_once("which is no transducer: ").and_then(|it| it.1.split_once(';'));
    why.unwrap_or_else(|| panic!("{reason}")).0.into()
}

#[test]
fn letters_go_in_and_words_come_out() {
    let (expected, example) = (r#"s.replace(/</g, "&lt;")"#, ("a<b<<c", "a&lt;b&lt;&lt;c"));
    for body in [
        r#"let out = ""; for (const c of s) out += c === "<" ? "&lt;" : c; return out;"#,
        r#"const parts = []; for (let i = 0; i < s.length; i++) parts.push({ "<": "&lt;" }[s[i]] ?? s[i]); return parts.join("");"#,
        r#"return [...s].map((c) => (c.codePointAt(0) === 60 ? "&lt;" : c)).join("");"#,
        r#"return Array.from(s, (c) => (c === "<" ? "&lt;" : c)).join("");"#,
        r#"return s.split("<").flatMap((it, at) => (at ? ["&lt;", it] : it)).join("");"#,
        r#"const it = { s, at: 0 }; let out = ""; for (let c; (c = it.s[it.at++]); ) out += c === "<" ? "&lt;" : c; return out;"#,
        r#"return s.split("").reduce((out, c) => out + (c === "<" ? "&lt;" : c), "");"#,
        r#"const it = { at: 0, out: "" }, next = () => s.charAt(it.at++); while (it.at < s.length) { const c = next(); it.out += c === "<" ? "&lt;" : c; } return it.out;"#,
    ] {
        computes(body, expected, example);
    }
}

#[test]
fn flags_earlier_letters_and_small_counters_are_the_state() {
    computes(
        r#"let out = "", inTag = false; for (const c of s) { if (inTag) inTag = c !== ">"; else if (c === "<") inTag = true; else out += c; } return out;"#,
        r#"s.replace(/<[^>]*>?/g, "")"#,
        ("a<>b<>c", "abc"),
    );
    computes(
        r#"let out = "", last = ""; for (let i = 0; i < s.length; last = s[i++]) if (s[i] !== "-" || last !== "-") out += s[i]; return out;"#,
        r#"s.replace(/-+/g, "-")"#,
        ("a--b---c", "a-b-c"),
    );
    computes(
        r#"let out = ""; for (let i = 0; i < s.length; i++) out += s[i] + (i % 3 === 2 ? " " : ""); return out;"#,
        r#"s.replace(/[^]{3}/g, "$& ")"#,
        ("abcdefg", "abc def g"),
    );
}

#[test]
fn a_round_may_look_a_little_ahead_and_behind() {
    computes(
        r#"let out = ""; for (let i = 0; i < s.length; ) if (s.startsWith("ab", i)) { out += "!"; i += 2; } else out += s[i++]; return out;"#,
        r#"s.replaceAll("ab", "!")"#,
        ("aabbab", "a!b!"),
    );
    computes(
        r#"let out = ""; for (let i = 0; i < s.length; i++) out += s[i - 1] === "a" && s[i + 1] === "a" ? "!" : s[i]; return out;"#,
        r#"s.replace(/(?<=a)[^](?=a)/g, "!")"#,
        ("baaabc", "ba!abc"),
    );
}

#[test]
fn an_inner_loop_may_move_the_same_cursor() {
    computes(
        r##"let out = ""; for (let i = 0; i < s.length; i++) { if (s[i] !== "#") out += s[i]; else while (i < s.length && s[i] !== ";") i++; } return out;"##,
        r#"s.replace(/#[^;]*;?/g, "")"#,
        ("a#;b#;c", "abc"),
    );
}

#[test]
fn copying_may_be_put_off() {
    computes(
        r#"let out = "", last = 0; for (let i = s.search(/&|$/); i < s.length; i++) if (s[i] === "&") { out += s.slice(last, i) + "+"; last = i + 1; } return out + s.slice(last);"#,
        r#"s.replaceAll("&", "+")"#,
        ("ab&&cd&e", "ab++cd+e"),
    );
    computes(
        r#"let out = "", word = ""; for (const c of s) if (c === ";") { out += word; word = ""; } else word += c; return out;"#,
        r#"s.replace(/;|[^;]+$/g, "")"#,
        ("ab;c;d;", "abcd"),
    );
}

#[test]
fn an_early_exit_makes_an_automaton() {
    let is_hex = r#"(s) => { for (const c of s) if ("0123456789abcdef".indexOf(c) < 0) return false; return true; }"#;
    holds(&format!("assert(({is_hex})(x) === /^[0-9a-f]*$/.test(x));"));
    holds(r#"assert(x.split(".").every((part) => part !== "") === /^[^.]+(\.[^.]+)*$/.test(x));"#);
    holds(
        r#"try { for (const c of x) if (c === "%") throw c; } catch (c) { assert(x.includes(c)); return; } assert(!/%/.test(x));"#,
    );
    fails_on(
        "assume(/^a*$/.test(x) && x.length < 61); for (let i = 0; i < x.length; i++) assert(i < 59);",
        &format!("{:?}", "a".repeat(60)),
    );
}

#[test]
fn a_count_can_be_compared_with_a_length() {
    let count = r#"let count = 0; for (const c of x) if (c === "a") count++;"#;
    holds(&format!("{count} assert((count === x.length) === /^a*$/.test(x));"));
    holds("assert(Buffer.byteLength(x) >= x.length);");
}

#[test]
fn a_loop_may_go_backwards() {
    computes(
        r#"let start = 0, end = s.length; while (s[start] === "/") start++; while (end > start && s[end - 1] === "/") end--; return s.slice(start, end);"#,
        r#"s.replace(/^\/+|\/+$/g, "")"#,
        ("abcdef", "abcdef"),
    );
    // This one has no one-way transducer, but its pre-images are regular all the same.
    let reversed = r#"let out = ""; for (let i = 0; i < x.length; i++) out = x[i] + out;"#;
    holds(&format!("{reversed} assert(/^a+b/.test(out) === /ba+$/.test(x));"));
    fails_on(&format!("{reversed} assert(out !== 'a long word');"), r#""drow gnol a""#);
}

#[test]
fn a_loop_may_go_from_match_to_match() {
    let (expected, example) = (r#"s.replace(/@(\w+)/g, "[$1]")"#, ("a @bc @ @d", "a [bc] @ [d]"));
    let step =
        r#"{ out += s.slice(last, m.index) + "[" + m[1] + "]"; last = m.index + m[0].length; }"#;
    for head in ["while ((m = re.exec(s)))", "for (m of s.matchAll(re))"] {
        computes(
            &format!(
                r#"const re = /@(\w+)/g; let out = "", last = 0, m; {head} {step} return out + s.slice(last);"#
            ),
            expected,
            example,
        );
    }
    computes(
        r#"let out = "", from = 0; for (let at = s.indexOf("%x"); at >= 0; at = s.indexOf("%x", from)) { out += s.slice(from, at); from = at + 2; } return out + s.slice(from);"#,
        r#"s.replaceAll("%x", "")"#,
        ("a%xb%%xc", "ab%c"),
    );
}

#[test]
fn a_callback_is_run_on_each_piece() {
    computes(
        r#"return s.split(",").map((it) => it.trim()).filter((it) => it !== "").join(",");"#,
        r#"s.replace(/[\s,]*,[\s,]*/g, ",").replace(/^[\s,]+|[\s,]+$/g, "")"#,
        ("a ,, b c", "a,b c"),
    );
    computes(
        r#"return s.replace(/[a-z]+/g, (word) => word[0] + "*".concat(word.slice(1)));"#,
        r#"s.replace(/([a-z])([a-z]*)/g, "$1*$2")"#,
        ("ab cd e", "a*b c*d e*"),
    );
}

#[test]
fn an_output_may_be_a_function_of_the_letter() {
    let references = r#"const out = x.replace(/[^a-z]/g, (c) => "&#" + c.charCodeAt(0) + ";");"#;
    holds(&format!(r"{references} assert(/^(?:[a-z]|&#\d{{1,5}};)*$/.test(out));"));
    fails_on(&format!("{references} assert(out !== 'a&#8364;&#10;');"), r#""a\u20ac\n""#);
    let hex = r#"let out = ""; for (let i = 0; i < x.length; i++) out += (x.charCodeAt(i) & 0x7f).toString(16).padStart(2, "0");"#;
    holds(&format!("{hex} assert(/^(?:[0-7][0-9a-f])*$/.test(out));"));
    let unhex = r#"x.replace(/%([0-9a-f]{2})/g, (_, digits) => String.fromCharCode(parseInt(digits, 16)) + "")"#;
    fails_on(
        &format!("assume(/^[%0-9a-f]*$/.test(x)); assert({unhex} !== '<b>'.replace('b', 'z'));"),
        r#""%3c%7a%3e""#,
    );
}

#[test]
fn a_loop_that_does_not_fit_says_why() {
    let depth = r#"let depth = 0; for (const c of x) depth += c === "(" ? 1 : c === ")" ? -1 : 0;"#;
    assert_eq!(misfit(&format!("{depth} assert(depth !== 500);")), "`depth` has no bound");
    let stack = r#"const stack = []; for (const c of x) c === ")" ? stack.pop() : stack.push(c);"#;
    assert_eq!(misfit(&format!("{stack} assert(stack.length !== 500);")), "`stack` has no bound");
}

#[test]
fn a_string_may_be_used_up_from_either_end() {
    computes(
        r#"let out = ""; while (s) { out += s[0] === "<" ? "&lt;" : s[0]; s = s.slice(1); } return out;"#,
        r#"s.replace(/</g, "&lt;")"#,
        ("a<b<<c", "a&lt;b&lt;&lt;c"),
    );
    holds(
        r#"let s = x; while (s.endsWith("/")) s = s.slice(0, -1); assert(s === x.replace(/\/+$/, ""));"#,
    );
}

#[test]
fn a_loop_that_never_ends_on_some_inputs_hides_no_other_path() {
    let stuck = r#"if (x[0] === "b") for (let i = 0; i < x.length; ) if (x[i] !== "c") i++;"#;
    fails_on(&format!("{stuck} assert(x !== 'a long way from c');"), r#""a long way from c""#);
}

/// The machine for a start that has been found is also applied where none is, and must have a result there.
#[test]
fn a_start_that_is_not_found_gives_no_false_proof() {
    let program = parse(&checking(
        r#"let out = "-"; const write = (text) => { out += text; }; let i = x.indexOf("x") + 1;
        while (i < x.length) { out += x[i]; i++; }
        assume(/^[cd]{5}$/.test(x)); assert(out + x.slice(i) !== "-cdcdc");"#,
    ));
    for shortcuts in [true, false] {
        let mut options = Options::default();
        options.shortcuts = shortcuts;
        assert_eq!(program.solve(0, &options, &budget()).verdict.status(), "sat");
    }
}

#[test]
fn a_parser_may_write_keys_that_depend_on_the_input() {
    let parser = r#"const options = {}; for (const item of ("mode=" + x).split(",")) { const [key, value] = item.split("="); options[key] = value; }"#;
    fails_on(
        &format!("{parser} assume(/^1,[a-z]{{4}}=2$/.test(x)); assert(options.mode === '1');"),
        r#""1,mode=2""#,
    );
    holds("const o = { a: 1 }; o[x] = 2; assert((o.a === 2) === (x === 'a'));");
    fails_on("const o = {}; o[x] = 'v'; assert(o[x] === 'v');", r#""__proto__""#);
}
