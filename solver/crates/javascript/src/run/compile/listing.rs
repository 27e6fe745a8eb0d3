//! The text of a loop, to show beside its machine.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::Span;
use readers::Position;
use terms::functions::Listing;

use crate::link::{MAIN, Program};
use crate::obstacle::Site;

/// A line is cut to the loop itself if more than so many bytes stand beside it, as in a minified file.
const WIDEST_MARGIN: usize = 120;

pub(super) struct Lines {
    pub listing: Rc<Listing>,
    /// Where each line starts in its file.
    starts: Vec<usize>,
}

/// How many more brackets a text opens than it closes.
fn depth(text: &str) -> isize {
    text.matches(['{', '(']).count() as isize - text.matches(['}', ')']).count() as isize
}

impl Lines {
    /// The lines that a site is on, and those after it that only close its brackets.
    pub fn of(Site { file, span: Span { start, end } }: Site, program: &Program) -> Self {
        let text = &*program.files[file].text;
        let line_end = |at: usize| text[at..].find('\n').map_or(text.len(), |length| at + length);
        let first = Some(text[..start].rfind('\n').map_or(0, |at| at + 1));
        let first = first.filter(|it| start - it <= WIDEST_MARGIN).unwrap_or(start);
        let mut last = Some(line_end(end)).filter(|it| it - end <= WIDEST_MARGIN).unwrap_or(end);
        while text[last..].starts_with('\n') && depth(&text[first..last]) > 0 {
            let next = line_end(last + 1);
            if !text[last..next].chars().all(|c| c.is_whitespace() || "});".contains(c)) {
                break;
            }
            last = next;
        }
        let breaks = text[first..last].match_indices('\n').map(|(at, _)| first + at + 1);
        let listing = Listing {
            file: (file != MAIN).then(|| program.files[file].name.clone()),
            first_line: Position::of(text, first).line as u32,
            lines: text[first..last].lines().map(String::from).collect(),
        };
        Self { listing: Rc::new(listing), starts: [first].into_iter().chain(breaks).collect() }
    }

    /// The number of the line that has an offset of the site.
    pub fn number_at(&self, offset: usize) -> u32 {
        self.listing.first_line + self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }
}
