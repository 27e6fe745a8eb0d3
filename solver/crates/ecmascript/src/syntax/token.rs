//! The kinds of token, with their spellings.

use base::Span;

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether a line has ended since the token before it.
    pub starts_a_line: bool,
    /// For a word or a private name, its number in the lexer's table.
    pub entry: u32,
}

macro_rules! kinds {
    (signs { $($sign:ident $spelling:literal)* } words { $($word:ident $text:literal)* }) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum Kind {
            End,
            Number,
            BigInt,
            String,
            /// `#name`.
            Hash,
            /// An operator with `=` after it, such as `+=`.
            Compound,
            $($sign,)*
            /// A word with no meaning of its own, or any word that is written with an escape.
            Name,
            $($word,)*
        }

        const SIGNS: &[(&str, Kind)] = &[$(($spelling, Kind::$sign)),*];
        const WORDS: &[(&str, Kind)] = &[$(($text, Kind::$word)),*];
    };
}

kinds! {
    // The first that fits is taken. So common ones come early, and `=>` comes before `=`.
    signs {
        OpenParen "(" CloseParen ")" Comma "," Semicolon ";" Ellipsis "..." Dot "." OpenBrace "{"
        CloseBrace "}" Colon ":" Identical "===" Equal "==" Arrow "=>" Assign "=" OpenBracket "["
        CloseBracket "]" NotIdentical "!==" NotEqual "!=" Not "!" Increment "++" Decrement "--"

        // These can have an `=` after them.
        And "&&" Or "||" Plus "+" Minus "-" Power "**" Star "*" Slash "/" Percent "%" Ampersand "&" Bar "|"
        Caret "^" ShiftLeft "<<" ShiftRightUnsigned ">>>" ShiftRight ">>" Coalesce "??"

        QuestionDot "?." Question "?" AtMost "<=" Less "<" AtLeast ">=" Greater ">" Backtick "`" Tilde "~"
        At "@"
    }
    words {
        // These can be names.
        Abstract "abstract" Accessor "accessor" Arguments "arguments" As "as" Assert "assert"
        Asserts "asserts" Async "async" Await "await" Declare "declare" Eval "eval" From "from" Get "get"
        Global "global" Infer "infer" Is "is" Keyof "keyof" Meta "meta" Module "module"
        Namespace "namespace" Of "of" Out "out" Override "override" Readonly "readonly"
        Satisfies "satisfies" Set "set" Target "target" Type "type" Unique "unique" Using "using"

        // So can these, but not in strict code.
        Implements "implements" Interface "interface" Let "let" Package "package" Private "private"
        Protected "protected" Public "public" Static "static" Yield "yield"

        // These never can.
        Break "break" Case "case" Catch "catch" Class "class" Const "const" Continue "continue"
        Debugger "debugger" Default "default" Delete "delete" Do "do" Else "else" Enum "enum"
        Export "export" Extends "extends" False "false" Finally "finally" For "for" Function "function"
        If "if" Import "import" In "in" InstanceOf "instanceof" New "new" Null "null" Return "return"
        Super "super" Switch "switch" This "this" Throw "throw" True "true" Try "try" TypeOf "typeof"
        Var "var" Void "void" While "while" With "with"
    }
}

impl Kind {
    /// The sign that a text starts with, and its length.
    pub fn of_sign(text: &[u8]) -> Option<(Self, usize)> {
        let first = *text.first()?;
        for &(spelling, kind) in SIGNS {
            let spelling = spelling.as_bytes();
            if spelling[0] == first && (spelling.len() == 1 || text.starts_with(spelling)) {
                return Some((kind, spelling.len()));
            }
        }
        None
    }

    pub fn of_word(word: &str) -> Self {
        WORDS.iter().find(|it| it.0 == word).map_or(Self::Name, |it| it.1)
    }

    /// How a sign or a keyword is written.
    pub fn spelling(self) -> &'static str {
        SIGNS.iter().chain(WORDS).find(|it| it.1 == self).map_or("", |it| it.0)
    }

    pub fn has_compound_form(self) -> bool {
        Self::And <= self && self <= Self::Coalesce
    }

    /// Whether it is a name or a keyword.
    pub fn is_word(self) -> bool {
        self >= Self::Name
    }

    /// Whether it is a word that can be a name, at least in some places.
    pub fn is_name(self) -> bool {
        self.is_word() && self < Self::Break
    }

    pub fn is_reserved_if_strict(self) -> bool {
        Self::Implements <= self && self <= Self::Yield
    }

    /// Whether the key of a property or of a class's member can start with it.
    pub fn starts_a_key(self) -> bool {
        use Kind::*;
        self.is_word() || matches!(self, String | Number | BigInt | Hash | OpenBracket)
    }

    pub fn starts_an_expression(self) -> bool {
        use Kind::*;
        self.is_name()
            || matches!(self, Number | BigInt | String | Hash | Backtick | Slash | Less | At)
            || matches!(self, OpenParen | OpenBracket | OpenBrace)
            || matches!(self, Not | Tilde | Plus | Minus | Increment | Decrement)
            || matches!(self, Class | Function | Import | New | Super | This)
            || matches!(self, Delete | TypeOf | Void | Null | True | False)
    }
}
