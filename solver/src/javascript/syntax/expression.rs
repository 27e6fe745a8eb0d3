//! Expressions, from the loosest operator to the tightest.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::lexer::TokenKind;
use super::{Action, Binary, Expression, Kind, Link, Parsed, Parser, Unary, unsupported};
use crate::patterns::{Reading, units};
use crate::syntax::{Diagnostic, read_pattern, span};
use crate::word::Word;

/// Words that cannot be names.
const KEYWORDS: &str = "break case catch const continue debugger default do else enum export extends finally for \
    if in instanceof let return switch throw try var while with";
const UNSUPPORTED: &str = "arguments async await class delete eval import super this yield";

/// A binary operator, and how tightly it binds.
fn operator(text: &str) -> Option<(Binary, u8)> {
    let equal = |is_strict, is_negated| (Binary::Equal { is_strict, is_negated }, 4);
    Some(match text {
        "??" => (Binary::Coalesce, 1),
        "||" => (Binary::Or, 2),
        "&&" => (Binary::And, 3),
        "==" | "===" => equal(text.len() == 3, false),
        "!=" | "!==" => equal(text.len() == 3, true),
        "<" => (Binary::Less, 5),
        "<=" => (Binary::AtMost, 5),
        ">" => (Binary::Greater, 5),
        ">=" => (Binary::AtLeast, 5),
        "in" => (Binary::In, 5),
        "+" => (Binary::Add, 6),
        "-" => (Binary::Subtract, 6),
        "*" => (Binary::Multiply, 7),
        "/" => (Binary::Divide, 7),
        "%" => (Binary::Remainder, 7),
        _ => return None,
    })
}

fn is_unsupported_operator(text: &str) -> bool {
    matches!(
        text.strip_suffix('=').unwrap_or(text),
        "&" | "|" | "^" | "<<" | ">>" | ">>>" | "**" | "instanceof"
    )
}

fn word(text: &str) -> Word {
    text.chars().flat_map(|c| units(c.into())).collect()
}

impl Parser<'_> {
    fn node(&self, start: usize, kind: Kind) -> Expression {
        Expression { kind, span: self.since(start) }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let first = self.assignment()?;
        let mut rest = Vec::new();
        while self.eat(",")? {
            rest.push((Binary::Comma, self.assignment()?));
        }
        Ok(self.joined(first, rest))
    }

    fn joined(&self, first: Expression, rest: Vec<(Binary, Expression)>) -> Expression {
        if rest.is_empty() {
            first
        } else {
            self.node(first.span.start, Kind::Binary(first.into(), rest))
        }
    }

    pub(super) fn assignment(&mut self) -> Parsed<Expression> {
        self.nested(|parser| {
            let start = parser.token.span.start;
            let left = parser.binary(1)?;
            let kind = match parser.peek() {
                "?" => {
                    parser.advance()?;
                    let then = parser.assignment()?;
                    parser.expect(":")?;
                    Kind::Conditional(Box::new([left, then, parser.assignment()?]))
                }
                text @ ("=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&&=" | "||=" | "??=") => {
                    parser.advance()?;
                    let operator = operator(&text[..text.len() - 1]).map(|it| it.0);
                    Kind::Assign(operator, Box::new([left, parser.assignment()?]))
                }
                text if is_unsupported_operator(text) => {
                    return Err(unsupported(parser.token.span, &format!("the operator `{text}`")));
                }
                _ => return Ok(left),
            };
            Ok(parser.node(start, kind))
        })
    }

    /// Operands and the operators between them that bind at least so tightly.
    fn binary(&mut self, least: u8) -> Parsed<Expression> {
        let (first, mut rest) = (self.unary()?, Vec::new());
        while let Some((operator, level)) = operator(self.peek()).filter(|it| it.1 >= least) {
            self.advance()?;
            rest.push((operator, self.binary(level + 1)?));
        }
        Ok(self.joined(first, rest))
    }

    fn unary(&mut self) -> Parsed<Expression> {
        let start = self.token.span.start;
        let step = |text| [("++", 1), ("--", -1)].iter().find(|it| it.0 == text).map(|it| it.1);
        let operator = match self.peek() {
            "!" => Ok(Unary::Not),
            "-" => Ok(Unary::Minus),
            "+" => Ok(Unary::Plus),
            "~" => Ok(Unary::Invert),
            "typeof" => Ok(Unary::TypeOf),
            "void" => Ok(Unary::Void),
            other => Err(step(other)),
        };
        let kind = match operator {
            Ok(operator) => {
                self.advance()?;
                Kind::Unary(operator, self.nested(Self::unary)?.into())
            }
            Err(Some(by)) => {
                self.advance()?;
                Kind::Update { by, gives_old: false, target: self.chain()?.into() }
            }
            Err(None) => {
                let target = self.chain()?;
                let Some(by) = step(self.peek()).filter(|_| !self.token.starts_a_line) else {
                    return Ok(target);
                };
                self.advance()?;
                Kind::Update { by, gives_old: true, target: target.into() }
            }
        };
        Ok(self.node(start, kind))
    }

    pub(super) fn chain(&mut self) -> Parsed<Expression> {
        let start = self.token.span.start;
        let (first, mut links) = (self.primary()?, Vec::new());
        // After the block of an arrow function, a bracket on the next line starts a new statement.
        if matches!(first.kind, Kind::Function(_))
            && first.span.start == start
            && !self.lexer.text[start..].starts_with("function")
        {
            return Ok(first);
        }
        loop {
            let link_start = self.token.span.start;
            let is_optional = self.eat("?.")?;
            let action = if self.eat("(")? {
                Action::Call(self.list(")", Self::element)?)
            } else if self.eat("[")? {
                let key = self.expression()?;
                self.expect("]")?;
                Action::Get(key)
            } else if is_optional || self.eat(".")? {
                Action::Get(self.property_name()?)
            } else if self.peek() == "`" {
                return Err(unsupported(self.token.span, "a tagged template"));
            } else if links.is_empty() {
                return Ok(first);
            } else {
                return Ok(self.node(start, Kind::Chain(first.into(), links)));
            };
            links.push(Link { action, is_optional, span: self.since(link_start) });
        }
    }

    fn property_name(&mut self) -> Parsed<Expression> {
        if self.token.kind != TokenKind::Word {
            return Err(self.expected("the name of a property"));
        }
        let kind = Kind::String(word(self.peek()));
        Ok(Expression { kind, span: self.advance()?.span })
    }

    /// An argument, a parameter or an item of an array.
    pub(super) fn element(&mut self) -> Parsed<Expression> {
        let start = self.token.span.start;
        if !self.eat("...")? {
            return self.assignment();
        }
        let items = self.assignment()?;
        Ok(self.node(start, Kind::Spread(items.into())))
    }

    pub(super) fn primary(&mut self) -> Parsed<Expression> {
        let (start, text) = (self.token.span.start, self.peek());
        let is_among = |words: &str| words.split_whitespace().any(|it| it == text);
        let kind = match (&self.token.kind, text) {
            (_, "(") => return self.parenthesised(),
            (_, "function") => {
                self.advance()?;
                let own_name = (self.peek() != "(").then(|| self.function_name()).transpose()?;
                return self.function_rest(start, own_name.map(|it| it.0));
            }
            (_, "new") => return self.nested(Self::construction),
            (_, "[") => {
                self.advance()?;
                let item = |parser: &mut Self| match parser.peek() {
                    "," => Ok(Expression { kind: Kind::Hole, span: parser.token.span }),
                    _ => parser.element(),
                };
                let items = self.list("]", item)?;
                return Ok(self.node(start, Kind::Array(items)));
            }
            (_, "{") => {
                self.advance()?;
                let properties = self.list("}", Self::property)?;
                return Ok(self.node(start, Kind::Object(properties)));
            }
            (_, "`") => self.template(start)?,
            (_, "/" | "/=") => {
                let (source, flags) = self.lexer.regex(start)?;
                let (text, place) = (self.lexer.text, span(start, self.lexer.at));
                Kind::Regex(Rc::new(read_pattern(
                    text,
                    place,
                    source,
                    flags,
                    Reading::Units,
                    self.budget,
                )?))
            }
            (_, "null") => Kind::Null,
            (_, "true" | "false") => Kind::Bool(text == "true"),
            (TokenKind::Number(value), _) => Kind::Number(*value),
            (TokenKind::String(word), _) => Kind::String(word.clone()),
            (TokenKind::Word, _) if is_among(UNSUPPORTED) => {
                return Err(unsupported(self.token.span, &format!("`{text}`")));
            }
            (TokenKind::Word, _) if !is_among(KEYWORDS) => {
                let name = Expression { kind: Kind::Name(text.into()), span: self.advance()?.span };
                return if self.peek() == "=>" { self.arrow(start, vec![name]) } else { Ok(name) };
            }
            _ => return Err(self.expected("an expression")),
        };
        self.advance()?;
        Ok(self.node(start, kind))
    }

    /// An expression in parentheses, or the parameters of an arrow function.
    fn parenthesised(&mut self) -> Parsed<Expression> {
        let start = self.advance()?.span.start;
        let items = self.list(")", Self::element)?;
        if self.peek() == "=>" {
            return self.arrow(start, items);
        }
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return Err(self.expected("`=>`")) };
        Ok(self.joined(first, items.map(|item| (Binary::Comma, item)).collect()))
    }

    fn construction(&mut self) -> Parsed<Expression> {
        let start = self.advance()?.span.start;
        let class = self.primary()?;
        if matches!(self.peek(), "." | "[") {
            return Err(unsupported(self.since(start), "`new` of anything but a plain name"));
        }
        let arguments = if self.eat("(")? { self.list(")", Self::element)? } else { Vec::new() };
        Ok(self.node(start, Kind::New(class.into(), arguments)))
    }

    fn property(&mut self) -> Parsed<(Expression, Expression)> {
        let (start, text) = (self.token.span.start, self.peek());
        let is_name = self.token.kind == TokenKind::Word;
        let key = match self.token.kind {
            TokenKind::Word => self.property_name()?,
            TokenKind::String(_) | TokenKind::Number(_) => self.primary()?,
            _ if text == "..." => return Err(unsupported(self.token.span, "`...` in an object")),
            _ if text == "[" => {
                self.advance()?;
                let key = self.assignment()?;
                self.expect("]")?;
                key
            }
            _ => return Err(self.expected("a key")),
        };
        let name = Expression { kind: Kind::Name(text.into()), span: key.span };
        let value = match self.peek() {
            ":" => self.advance().and_then(|_| self.assignment())?,
            "(" => self.function_rest(start, None)?,
            "," | "}" if is_name => name,
            "=" if is_name => {
                let default = self.advance().and_then(|_| self.assignment())?;
                self.node(start, Kind::Assign(None, Box::new([name, default])))
            }
            _ if matches!(text, "get" | "set" | "async") => {
                return Err(unsupported(key.span, &format!("`{text}` in an object")));
            }
            _ => return Err(self.expected("`:`")),
        };
        Ok((key, value))
    }

    /// Leaves the lexer after the closing backquote.
    fn template(&mut self, start: usize) -> Parsed<Kind> {
        let (mut texts, mut parts) = (Vec::new(), Vec::new());
        loop {
            let (text, goes_on) = self.lexer.literal(start, '`')?;
            texts.push(text);
            if !goes_on {
                return Ok(Kind::Template(texts, parts));
            }
            self.advance()?;
            parts.push(self.expression()?);
            if self.peek() != "}" {
                return Err(Diagnostic::expected(self.lexer.text, self.token.span, "`}`").into());
            }
        }
    }
}
