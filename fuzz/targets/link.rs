//! Any text as a link's fragment, and as what a fragment unpacks to.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| backstitch_web::check_link(text));
