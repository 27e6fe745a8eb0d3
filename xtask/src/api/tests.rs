//! A small library is released as one crate, and then moved behind a re-export and changed.

use std::fs;

use super::{Docs, Promises};
use crate::shell::root;

const LIBRARY: &str = "
    #[derive(Clone)]
    pub struct Span { pub start: usize, pub end: usize }
    impl Span {
        pub fn width(&self, tab: u8) -> Option<Self> { None }
        pub const fn size(&self) {}
    }
    pub enum Verdict { Sat(Span), Unsat, }
    #[non_exhaustive]
    pub enum Stop { Time, Work, }
    pub trait Observer { fn step(&mut self); }
";
const EXPORTS: &str = "pub use inner::{Observer, Span, Stop, Verdict};";

/// The promises of a `backstitch` with this source, beside a crate `inner` with that one.
fn promises(source: &str, inner: &str) -> Promises {
    let folder = root().join("target/releases/sample");
    let package = |name: &str| format!("package = {{ name = {name:?}, edition = '2024' }}\n");
    let dependent = "features.serde = []\ndependencies.inner.path = 'inner'";
    fs::create_dir_all(folder.join("solver/src")).unwrap();
    fs::create_dir_all(folder.join("solver/inner/src")).unwrap();
    for (file, text) in [
        ("Cargo.toml", "workspace = { resolver = '3', members = ['solver'] }"),
        ("solver/Cargo.toml", &(package("backstitch") + dependent)),
        ("solver/src/lib.rs", source),
        ("solver/inner/Cargo.toml", &package("inner")),
        (
            "solver/inner/src/lib.rs",
            &format!("#![allow(warnings)] mod a {{ {inner} }} pub use a::*;"),
        ),
    ] {
        fs::write(folder.join(file), text).unwrap();
    }
    Promises::of(&Docs::of(&folder, &folder.join("target")).unwrap()).unwrap()
}

#[test]
fn only_a_change_that_can_break_a_program_is_reported() {
    let released = promises(&format!("mod inner {{ {LIBRARY} }} {EXPORTS}"), "");
    for (old, new, complaint) in [
        ("tab: u8) -> Option<Self>", "other: u8) -> Option<Span>", None),
        ("Work,", "Work, Memory,", None),
        ("fn step(&mut self);", "fn step(&mut self); fn end(&self) {}", None),
        ("pub fn width", "fn width", Some("gone: backstitch::Span::width")),
        ("tab: u8", "tab: u16", Some("changed: backstitch::Span::width")),
        ("pub end", "end", Some("gone: backstitch::Span::end")),
        ("pub end", "pub line: u8, pub end", Some("changed: the full list of fields of")),
        ("Work,", "", Some("gone: backstitch::Stop::Work")),
        ("Unsat,", "Unsat, Unknown,", Some("changed: the full list of variants of")),
        ("#[derive(Clone)]", "", Some("gone: impl Clone for backstitch::Span")),
        ("end: usize", "end: *mut u8", Some("gone: impl Send for backstitch::Verdict")),
        ("const fn size", "fn size", Some("gone: backstitch::Span::size as a const fn")),
        ("fn step", "fn end(&self); fn step", Some("changed: what an impl of")),
    ] {
        assert!(LIBRARY.contains(old), "{old}");
        let broken = released.broken_by(&promises(EXPORTS, &LIBRARY.replace(old, new)));
        match complaint {
            Some(line) => {
                assert!(broken.iter().any(|it| it.starts_with(line)), "{line}: {broken:?}")
            }
            None => assert!(broken.is_empty(), "{new}: {broken:?}"),
        }
    }
}
