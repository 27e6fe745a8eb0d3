//! Links. The fragment is `v2.PAYLOAD` or `v3.PAYLOAD`, after `embed.` for the embedded form.
//!
//! The payload is a [`Snapshot`] in zlib's format, whose checksum shows up damage, in URL-safe
//! Base64. Formats 2 and 3 have only added keys, but a release that skipped them would lose a lesson,
//! or the files that a program imports. A program of one file is still sent in format 2.

use std::fmt;

use backstitch::MAX_INPUT;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::lesson::Lesson;
use super::snapshot::Snapshot;

const VERSION: u32 = 3;
const EMBED: &str = "embed.";

/// Why a link does not open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Broken {
    Damaged,
    Newer,
    Enormous,
}

impl fmt::Display for Broken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged => f.write_str("This link is damaged or cut short. Ask for it again."),
            Self::Newer => f.write_str(
                "This link was made by a newer version of Backstitch. Reload while online.",
            ),
            Self::Enormous => {
                write!(f, "This link holds more than the limit of {} MB.", MAX_INPUT >> 20)
            }
        }
    }
}

/// The fragment for a snapshot, without its `#`.
pub fn encode(snapshot: &Snapshot, is_embed: bool) -> String {
    let payload = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(snapshot.to_string().as_bytes(), 9));
    let version = if snapshot.document.folder.others.is_empty() { 2 } else { VERSION };
    format!("{}v{version}.{payload}", if is_embed { EMBED } else { "" })
}

pub fn is_embed(fragment: &str) -> bool {
    fragment.starts_with(EMBED)
}

pub fn decode(fragment: &str) -> Result<Snapshot, Broken> {
    let fragment = fragment.strip_prefix(EMBED).unwrap_or(fragment);
    let (version, payload) = fragment.split_once('.').ok_or(Broken::Damaged)?;
    match version.strip_prefix('v').and_then(|digits| digits.parse().ok()) {
        Some(1..=VERSION) => {}
        Some(version) if version > VERSION => return Err(Broken::Newer),
        _ => return Err(Broken::Damaged),
    }
    // A link at the end of a sentence often takes the punctuation with it.
    let payload = payload.trim_end_matches(['.', ',', ';', ')']);
    let packed = URL_SAFE_NO_PAD.decode(payload).map_err(|_| Broken::Damaged)?;
    let bytes = decompress_to_vec_zlib_with_limit(&packed, MAX_INPUT).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { Broken::Enormous } else { Broken::Damaged }
    })?;
    str::from_utf8(&bytes).ok().and_then(Snapshot::parse).ok_or(Broken::Damaged)
}

/// For the fuzzer: opens a link's fragment, and the same text as what a link unpacks to and as a
/// lesson.
///
/// # Panics
///
/// If something opens that would not open the same once shared again.
#[doc(hidden)]
pub fn check(text: &str) {
    for snapshot in decode(text).ok().into_iter().chain(Snapshot::parse(text)) {
        assert!(decode(&encode(&snapshot, false)) == Ok(snapshot));
    }
    if let Ok(lesson) = Lesson::parse(text) {
        assert!(Lesson::parse(&lesson.to_string()) == Ok(lesson));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::model::snapshot::tests::{
        sample, sample_with_files, sample_with_lesson, sample_with_node,
    };
    use crate::protocol::folder::{Folder, SourceFile};

    #[test]
    fn a_link_of_format_1_opens_whole() {
        let fragment = include_str!("../../../tests/fixtures/link-v1.txt").trim();
        assert_eq!(decode(fragment), Ok(sample()));
        assert_eq!(decode(&format!("embed.{fragment}).")), Ok(sample()));
    }

    #[test]
    fn a_link_of_format_2_opens_whole() {
        let fragment = include_str!("../../../tests/fixtures/link-v2.txt").trim();
        assert_eq!(decode(fragment), Ok(sample_with_lesson()));
        assert_eq!(decode(&encode(&sample_with_lesson(), false)), Ok(sample_with_lesson()));
        let fragment = include_str!("../../../tests/fixtures/link-v2-node.txt").trim();
        assert_eq!(decode(fragment), Ok(sample_with_node()));
    }

    #[test]
    fn inputs_and_answers_that_are_handed_in_open_whole() {
        let snapshot =
            decode(include_str!("../../../tests/fixtures/link-v2-hand-in.txt").trim()).unwrap();
        let given: Vec<_> =
            snapshot.given.iter().map(|it| (&*it.input, &*it.text, it.is_fixed)).collect();
        assert_eq!(given, [("x y", "a% b", true), ("z", "", false)]);
        let hand_in = snapshot.hand_in.as_ref().unwrap();
        assert_eq!(hand_in.student, "Größe <b>");
        assert_eq!(hand_in.answers, [(2, "(ab)*a".into()), (9, "y := x\n\n#".into())]);
        assert_eq!(decode(&encode(&snapshot, false)), Ok(snapshot));
    }

    #[test]
    fn a_link_of_format_3_opens_whole() {
        let fragment = include_str!("../../../tests/fixtures/link-v3.txt").trim();
        assert_eq!(decode(fragment), Ok(sample_with_files()));
        assert!(encode(&sample_with_files(), false).starts_with("v3."));
    }

    #[test]
    fn no_cut_or_changed_letter_opens_as_something_else() {
        let fragment = encode(&sample(), false);
        for at in 0..fragment.len() {
            assert_eq!(decode(&fragment[..at]), Err(Broken::Damaged));
            let changed = format!("{}A{}", &fragment[..at], &fragment[at + 1..]);
            assert!(decode(&changed).ok().is_none_or(|snapshot| snapshot == sample()));
        }
    }

    #[test]
    fn newer_and_enormous_links_are_told_apart() {
        assert_eq!(decode("v4.anything"), Err(Broken::Newer));
        let packed = compress_to_vec_zlib(&vec![b' '; MAX_INPUT + 1], 1);
        let fragment = format!("v1.{}", URL_SAFE_NO_PAD.encode(packed));
        assert_eq!(decode(&fragment), Err(Broken::Enormous));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn any_text_comes_back(text in "(?s).{0,40}", is_embed: bool) {
            let snapshot = Snapshot::of(&text);
            prop_assert_eq!(decode(&encode(&snapshot, is_embed)), Ok(snapshot));
        }

        #[test]
        fn any_files_come_back(
            files in prop::collection::vec(("[a \n]{0,3}", "(file|>| |\n|\r|é){0,8}"), 0..3),
        ) {
            let others = files.iter().map(|(name, text)| SourceFile::new(name, text)).collect();
            let mut snapshot = sample_with_lesson();
            snapshot.document.folder = Folder { main: "a.js".into(), others }.into();
            prop_assert_eq!(decode(&encode(&snapshot, false)), Ok(snapshot));
        }
    }
}
