//! Any bytes, as a file. Most that get far are in the path language.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = backstitch::decode(bytes) {
        backstitch_fuzz::read_whole(&text);
    }
});
