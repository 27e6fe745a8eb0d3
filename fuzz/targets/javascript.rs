//! Any text, in each place where JavaScript or one of its regexes is read.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (before, after) = match text.len() % 4 {
        0 => ("function check(x) { assert(x); }\n", ""),
        1 => ("function check(x, y) {\n", "\n}"),
        2 => ("function check(x) { assert(x.replace(/", r#", "$2$1") !== "ab"); }"#),
        _ => {
            ("(declare-const x String)(assert (str.in_re x (re.from_ecma2020 '", "')))(check-sat)")
        }
    };
    backstitch_fuzz::read_whole(&[before, text, after].concat());
});
