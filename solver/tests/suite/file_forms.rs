//! A program means the same however it was saved, typed or pasted.

use backstitch::{Position, Program, Verdict, decode};

use crate::solve;

const PATH: &str =
    "# résumé\nимя := 名前 + \"é\"  # 注\nassert (имя == \"aé\"\n  and len(имя) - 1 >= 1)\n";
const SMTLIB: &str =
    "; résumé\n(declare-const имя String)\n(assert (= (str.++ имя \"é\") \"aé\"))\n(check-sat)\n";

fn model(text: &str) -> Verdict {
    let verdict = solve(text);
    assert_eq!(verdict.status(), "sat", "{text}");
    verdict
}

#[test]
fn every_unicode_encoding_reads_alike() {
    for text in [PATH, SMTLIB] {
        for marked in [text.to_string(), format!("\u{feff}{text}")] {
            let forms: [Vec<u8>; 5] = [
                marked.bytes().collect(),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            forms.iter().for_each(|bytes| assert_eq!(decode(bytes).unwrap(), text));
        }
    }
}

#[test]
fn blanks_and_quotes_read_alike() {
    for text in [PATH, SMTLIB] {
        let forms = [
            format!("\u{feff}{text}"),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', " \t\n\n"),
            text.replace(' ', "\t"),
            text.replace(' ', "\u{a0}"),
            text.trim_end().into(),
            text.replace(" \"", " “").replace('"', "”"),
            text.replace(" - ", " – ")
                .replace(">=", "≥")
                .replace(" and ", " ∧ ")
                .replace(" + ", " ∘ "),
        ];
        forms.iter().for_each(|form| assert_eq!(model(form), model(text)));
    }
}

#[test]
fn curly_quotes_within_a_literal_are_letters() {
    assert_eq!(solve("assert len(\"“a”\u{a0}\") != 4").status(), "unsat");
}

#[test]
fn a_name_may_have_a_combining_accent() {
    model("e\u{301}te\u{301} := नमस्ते + y'");
}

#[test]
fn a_legacy_code_page_is_refused_by_name() {
    let error = decode(b"x := \"a\"\ny := \"caf\xe9\"").unwrap_err();
    assert!(error.message.contains("encoding") && error.message.contains("line 2"), "{error}");
    assert!(decode(b"\xff\xfex\0\0\xd8").unwrap_err().message.contains("UTF-16"));
}

#[test]
fn places_count_characters_and_any_line_end() {
    for end in ["\n", "\r", "\r\n"] {
        let text = format!("# é{end}{end}é := ?");
        let errors = Program::parse(&text).unwrap_err();
        assert_eq!(errors[0].position(&text), Position { line: 3, column: 6 });
    }
}
