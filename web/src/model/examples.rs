//! The example programs, in the order of the menu. The first opens on a first visit.

pub struct Example {
    /// The name of its file in `static/examples/`.
    pub key: &'static str,
    pub group: &'static str,
    pub title: &'static str,
    pub verdict: &'static str,
    pub text: &'static str,
}

pub fn find(key: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.key == key)
}

macro_rules! examples {
    ($($group:literal { $($key:literal $verdict:ident $title:literal)* })*) => {
        [$($(Example {
            key: $key,
            group: $group,
            title: $title,
            verdict: stringify!($verdict),
            text: include_str!(concat!("../../../static/examples/", $key)),
        },)*)*]
    };
}

pub static EXAMPLES: [Example; 46] = examples! {
    "First steps" {
        "concatenation.sl" sat "One concatenation"
        "square.sl" unsat "A word written twice"
        "palindrome.sl" unsat "Palindromes"
        "branches.sl" sat "Paths through an or"
        "back-jump.sl" unsat "Back-jumping"
    }
    "JavaScript: sanitisers" {
        "script-filter.js" sat "Removing <script>"
        "strip-tags-dot.js" sat "Stripping tags with a dot"
        "strip-tags-class.js" unsat "Stripping tags with a class"
        "until-stable.js" unsat "Replacing until nothing changes"
        "decode-wrong.js" sat "Decoding &amp; first"
        "decode-right.js" unsat "Decoding &amp; last"
        "upload-path.ts" sat "A class in TypeScript"
    }
    "JavaScript: validators" {
        "trusted-host.js" sat "A trusted host"
        "two-validators.js" sat "Do two validators agree?"
        "units.js" sat "Groups, and the order of a choice"
        "reserved-name.js" sat "A reserved name in lower case"
    }
    "JavaScript: loops" {
        "tag-scanner.js" unsat "A loop with a flag"
        "escape-in-runs.js" unsat "An escaper that copies in runs"
        "quote-after-backslash.js" sat "A loop that looks back too little"
    }
    "Replacement" {
        "constant-replacement.sl" sat "A fixed replacement"
        "template.sl" sat "An unknown replacement"
        "cayley.sl" sat "The paper's Cayley graph"
        "parity.sl" unsat "Two copies, even parity"
        "longest-match.sl" sat "Leftmost, longest matches"
    }
    "Transducers and relations" {
        "escape.sl" unsat "A transducer of your own"
        "one-piece.sl" unsat "One piece, two demands"
        "two-pieces.sl" sat "Two pieces"
        "worked-example.sl" sat "The paper's worked example"
        "mirror.sl" sat "A two-way transducer"
        "reduction.sl" sat "The four-step reduction"
    }
    "Sanitisers" {
        "filter.sl" sat "A filter that builds a tag"
        "sanitisers-wrong.sl" sat "Two sanitisers, wrong order"
        "sanitisers-right.sl" unsat "Two sanitisers, right order"
        "query.smt2" sat "An injection, in SMT-LIB"
    }
    "Lengths and equations" {
        "never-shorter.sl" unsat "Escaping never shortens"
        "first-separator.sl" unsat "Before the first separator"
        "powers.sl" unsat "Two powers of one word"
        "piece-lengths.sl" sat "Pieces compared by length"
        "equation.sl" sat "A word equation"
        "commuting.sl" unsat "Words that commute"
        "overlap.sl" unsat "A word that overlaps itself"
        "long-solution.sl" sat "A very long solution"
    }
    "Numbers" {
        "numeral-gap.smt2" unsat "A gap between numerals"
        "area.smt2" sat "A product of unknowns"
    }
    "Lists" {
        "wildcards.sl" unsat "One rule covered by others"
        "colours.smt2" unsat "Colouring a map"
    }
};
