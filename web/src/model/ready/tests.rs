use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::engine::tests::{engine, report_of};
use crate::protocol::Reply;
use crate::protocol::document::Document;
use crate::text::spelling::field_word;

fn calls_in(code: &str) -> Vec<(Call, Returns)> {
    match engine(|| 0.0, |_| {}).subjects(&Document::new(code)) {
        Ok(Reply::Subjects(Ok(subjects))) => calls(&subjects, code),
        other => panic!("{other:?}"),
    }
}

fn offered(code: &str, call: &str) -> Vec<ReadyQuestion> {
    let (calls, call) = (calls_in(code), Call::parse(call).unwrap());
    assert!(calls.iter().any(|it| it.0 == call), "{call} is not among {calls:?}");
    ReadyQuestion::about(&call, &calls)
}

/// The question about a call that has these words in its title.
fn question(code: &str, call: &str, words: &str) -> ReadyQuestion {
    let found = offered(code, call).into_iter().find(|it| it.kind.title.contains(words));
    found.unwrap_or_else(|| panic!("“{words}” is not offered for {call}"))
}

fn answer(code: &str, question: &ReadyQuestion) -> String {
    let text = question.put_to(code);
    assert!(text.starts_with(code));
    let report = report_of(&Document::new(&text));
    ReadyQuestion::answer(&text, &report)
        .unwrap_or_else(|| panic!("{text}\n{report:?}"))
        .to_string()
}

fn ask(code: &str, call: &str, words: &str) -> String {
    answer(code, &question(code, call, words))
}

#[test]
fn a_function_that_returns_a_match_is_a_validator() {
    let code = r"const email = (s) => s.match(/^\S+@\S+$/);
                 function address(s) { return s.match(/^[^\s]+@[^\s]+$/); }";
    assert!(offered(code, "email(input)").iter().all(|it| !it.kind.title.contains("result")));
    let script =
        ReadyQuestion { needle: "<script>".into(), ..question(code, "email(input)", "contain") };
    assert_eq!(answer(code, &script), "Yes, it accepts one with <script>");
    assert_eq!(ask(code, "email(input)", "agree"), "Yes, they accept the same inputs");
}

#[test]
fn a_name_does_not_decide_what_a_function_is() {
    let code = r#"const isClean = (s) => s.replace(/</g, "");"#;
    assert_eq!(ask(code, "isClean(input)", "contain"), "No, the result never contains <");
}

#[test]
fn a_crash_fails_the_question() {
    let code = r#"const escape = (s) => s.replace(/ /g, "%20");
                  const unescape = (s) => s.includes("%20") ? s.replace(/%20/g, " ") : decodeURIComponent(s);
                  const letters = (s) => { if (s === "%") throw new Error("no"); return "a"; };"#;
    assert!(!ask(code, "escape(input)", "undone").starts_with("Yes"));
    assert_eq!(ask(code, "letters(input)", "contain"), "It fails: the code throws on this input");
    assert_eq!(ask(code, "letters(input)", "throw"), "Yes, it throws on this input");
    assert_eq!(ask(code, "escape(input)", "throw"), "No, it never throws");
}

#[test]
fn a_failure_that_is_not_the_claims_is_not_told_as_its_answer() {
    let asked = question("const f = (s) => s.trim();", "f(input)", "contain");
    for (body, words) in [
        (r#"return s.length === 30 ? ["a<"] : "";"#, "It fails: the result is no string"),
        (r#"assert(s !== "a"); return "";"#, "An assert in the code fails first"),
    ] {
        assert_eq!(answer(&format!("function f(s) {{ {body} }}"), &asked), words);
    }
}

#[test]
fn the_text_to_look_for_may_have_escapes() {
    let code = r#"const oneLine = (s) => s.replace(/\n/g, " ");"#;
    let asked = question(code, "oneLine(input)", "contain");
    let look_for =
        |typed| answer(code, &ReadyQuestion { needle: field_word(typed), ..asked.clone() });
    assert_eq!(look_for(r"\n"), r"No, the result never contains \n");
    assert_eq!(look_for(r"\x0a"), r"No, the result never contains \n");
    assert_eq!(look_for(r"\\n"), r"Yes, the result can contain \\n");
}

#[test]
fn a_pair_is_asked_about_in_either_order() {
    let code = r#"const escape = (s) => s.replace(/&/g, "&amp;").replace(/</g, "&lt;");
                  const unescape = (s) => s.replace(/&lt;/g, "<").replace(/&amp;/g, "&");"#;
    let undone = question(code, "escape(input)", "undone");
    assert_eq!(answer(code, &undone), "Yes, the input always comes back");
    assert_eq!(answer(code, &undone.swapped().unwrap()), "No, this input does not come back");
    assert_eq!(ask(code, "escape(input)", "order"), "Yes, the order matters for this input");
    assert_eq!(ask(code, "escape(input)", "the same"), "No, they differ on this input");

    let code = r#"const a = (s) => s.replace(/a/g, ""), b = (s) => s.replace(/b/g, "");
                  const short = (s) => s.length < 3, tiny = (s) => s.length < 2;"#;
    assert_eq!(ask(code, "a(input)", "order"), "No, both orders give the same");
    assert_eq!(ask(code, "a(input)", "idempotent"), "Yes, a second pass changes nothing");
    assert_eq!(ask(code, "a(input)", "accepted"), "No, the result for this input is rejected");
    assert_eq!(ask(code, "tiny(input)", "also"), "Yes, the second accepts it all");
    assert_eq!(ask(code, "short(input)", "also"), "No, only the first accepts this input");
}

#[test]
fn any_argument_can_be_asked_about_and_a_default_is_left_out_at_first() {
    let code = r#"function strip(html, by = "") { return html.replace(/</g, "") + by; }
                  const isLink = (text, url) => /^\w+$/.test(url);"#;
    let listed: Vec<String> = calls_in(code).iter().map(|it| it.0.to_string()).collect();
    assert_eq!(listed[..3], ["strip(input)", "strip(input, by)", "strip(html, input)"]);
    assert!(ask(code, "strip(input)", "contain").starts_with("No"));
    assert!(ask(code, "strip(input, by)", "contain").starts_with("Yes"));
    assert!(ask(code, "isLink(input, url)", "contain").starts_with("Yes"));
    assert!(ask(code, "isLink(text, input)", "contain").starts_with("No"));
}

#[test]
fn an_exported_function_is_offered_first_and_without_its_options() {
    let code = "const trim = (s) => s.trim(), count = (s) => s.length;
                export const clean = (s, options) => trim(s);";
    let calls = calls_in(code);
    assert_eq!(calls[0].0.to_string(), "clean(input)");
    assert_eq!(calls.last().unwrap().0.to_string(), "count(input)");
}

#[test]
fn methods_made_regexes_and_exports_get_questions() {
    for (code, call) in [
        (r#"const html = { clean(s) { return s.replace(/</g, ""); } };"#, "html.clean(input)"),
        (r#"class Html { static clean(s) { return s.replace(/</g, ""); } }"#, "Html.clean(input)"),
        (r#"const clean = (s) => s.replace(new RegExp("<", "g"), "");"#, "clean(input)"),
        (r#"module.exports = (s) => s.replace(/</g, "");"#, "module.exports(input)"),
        (r#"export const clean = (s: string): string => s.replace(/</g, "")"#, "clean(input)"),
        ("const title = (s) => `\n# ${s.replace(/</g, '')}`; // The end", "title(input)"),
    ] {
        assert_eq!(ask(code, call, "contain"), "No, the result never contains <", "{code}");
    }
}

#[test]
fn the_check_hides_no_name_that_it_needs() {
    let code = r#"const input = (s) => s.trim(), result = (assert, input) => assert + input;"#;
    assert_eq!(ask(code, "input(input_)", "idempotent"), "Yes, a second pass changes nothing");
    let answer = ask(code, "result(assert_, input_)", "idempotent");
    assert_eq!(answer, "No, a second pass can change the result");
}

#[test]
fn each_claim_holds_of_a_right_sanitiser_and_fails_of_a_wrong_one() {
    for (claim, right, wrong) in [
        ("HTML text", r#"s.replace(/</g, "&lt;")"#, r#"s.replace(/<.*?>/g, "")"#),
        ("attribute", r#"s.replace(/["']/g, "")"#, r#"s.replace(/"/g, "&quot;")"#),
        (
            "shell",
            r#""'" + s.replace(/'/g, "'\\''") + "'""#,
            r#"'"' + s.replace(/["\\]/g, "\\$&") + '"'"#,
        ),
        (
            "scheme",
            r#"/^https?:/.test(s) ? s : "/""#,
            r#"/^\s*(javascript|vbscript|data):/i.test(s) ? "/" : s"#,
        ),
        ("segment", r#"s.replace(/\.+/g, ".")"#, r#"s.replace(/\.\.[/\\]/g, "")"#),
        ("header", "encodeURIComponent(s.replace(/[^ -~]/g, ''))", r#"s.replace(/\r\n/g, "")"#),
    ] {
        for (body, word) in [(right, "Yes"), (wrong, "No")] {
            let answer = ask(&format!("const f = (s) => {body};"), "f(input)", claim);
            assert!(answer.starts_with(word), "{body}: {answer}");
        }
        for (regex, word) in [(r"/^\w+$/", "Yes"), (r"/^\w+$/m", "No")] {
            let answer = ask(&format!("const f = (s) => {regex}.test(s);"), "f(input)", claim);
            assert!(answer.starts_with(word), "{claim} of {regex}: {answer}");
        }
    }
}

#[test]
fn a_check_that_the_user_has_changed_is_no_longer_the_question() {
    let code = "const f = (s) => s.trim();";
    let text = question(code, "f(input)", "contain").put_to(code);
    assert!(ReadyQuestion::in_text(&text.replace("trim", "trimEnd")).is_some());
    for changed in [text.replace("(!", "("), text.replace("(\"<", "(\">"), format!("{text}f = 1")] {
        assert_eq!(ReadyQuestion::in_text(&changed), None, "{changed}");
    }
}

#[test]
fn a_proof_that_leaves_something_out_is_no_answer() {
    let asked = question(r"const f = (s) => /^\w+$/.test(s);", "f(input)", "contain");
    for code in ["const f = (s) => false;", r"const r = /^\w+$/g, f = (s) => r.test(s);"] {
        let text = asked.put_to(code);
        let report = report_of(&Document::new(&text));
        assert_eq!(ReadyQuestion::answer(&text, &report), None);
        assert_eq!(report.outcome.unwrap().verdict.status(), "unsat");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_question_is_read_as_it_is_written_and_leaves_the_code_alone(
        kind in prop::sample::select(kinds()),
        needle in r#"(`|"|\\|\n|«|g\(input\)| contain "|\?|😀|\nfunction check\(){0,5}"#,
        code in r"(a| |\n|// b|\nfunction check\(){0,5}",
    ) {
        let [first, second] = ["new A().b(c, input)", "d(input)"].map(Call::parse);
        let needle = if kind.title.contains("needle") { needle } else { "<".into() };
        let needle = needle.encode_utf16().map(u32::from).collect::<Vec<_>>().into();
        let (first, second) = (first.unwrap(), second.filter(|_| kind.second.is_some()));
        let question = ReadyQuestion { kind, first, second, needle };
        let text = question.put_to(&code);
        let (read, before) = ReadyQuestion::in_text(&text).unwrap();
        prop_assert!(before.starts_with(&code) && before.trim_end() == code.trim_end());
        prop_assert_eq!(&question.put_to(&text), &text);
        prop_assert_eq!(read, question);
    }
}
