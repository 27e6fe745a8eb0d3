//! Well-formed programs, solved in several ways that must agree.

#![no_main]

libfuzzer_sys::fuzz_target!(|program: backstitch_fuzz::Generated| program.check());
