//! Any text as SMT-LIB: whole, and as a conversation that arrives in pieces.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let script = format!("(set-logic ALL){text}");
    backstitch_fuzz::read_whole(&script);
    backstitch_fuzz::converse(&script);
});
