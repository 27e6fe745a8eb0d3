//! The expressions that have no operator: names, literals, and whatever stands in brackets.

use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use readers::{read_pattern, span};
use terms::patterns::Reading;

use super::lexer::TokenKind;
use super::{Binary, Expression, Kind, Literal, Parsed, Parser, error, units_of, unsupported};

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Parsed<Expression> {
        let start = self.token.span.start;
        let kind = match self.peek() {
            "(" => return self.parenthesised(),
            "function" => self.function_expression()?,
            "new" => self.nested(Self::construction)?,
            "[" => self.array()?,
            "{" => self.object()?,
            _ => match self.literal(start)? {
                Some(literal) => self.advance().map(|_| literal)?,
                None => Kind::Name(self.name("an expression")?.0),
            },
        };
        Ok(self.node(start, kind))
    }

    /// The literal that starts with the next token, if one does. It leaves the lexer at its end.
    fn literal(&mut self, start: usize) -> Parsed<Option<Kind>> {
        Ok(Some(match (self.token.kind.clone(), self.peek()) {
            (_, "`") => self.template(start)?,
            (_, "/" | "/=") => {
                let (source, flags) = self.lexer.regex(start)?;
                let (text, place) = (self.lexer.text, span(start, self.lexer.at));
                let pattern = read_pattern(text, place, source, flags, Reading::Units, self.budget);
                let pattern = Rc::new(pattern?);
                self.note(Literal::Regex(pattern.clone()));
                Kind::Regex(pattern)
            }
            (_, "null") => Kind::Null,
            (_, text @ ("true" | "false")) => Kind::Bool(text == "true"),
            (TokenKind::Number(value), _) => {
                self.note(Literal::Number(value));
                Kind::Number(value)
            }
            (TokenKind::String(word), _) => {
                self.note(Literal::Text(word.clone()));
                Kind::String(word)
            }
            _ => return Ok(None),
        }))
    }

    fn template(&mut self, start: usize) -> Parsed<Kind> {
        let (mut texts, mut parts) = (Vec::new(), Vec::new());
        loop {
            let (text, goes_on) = self.lexer.literal(start, '`')?;
            self.note(Literal::Text(text.clone()));
            texts.push(text);
            if !goes_on {
                return Ok(Kind::Template(texts, parts));
            }
            self.advance()?;
            parts.push(self.bracketed(Self::expression)?);
            if self.peek() != "}" {
                return Err(self.expected("`}`"));
            }
        }
    }

    /// An expression in parentheses, or the parameters of an arrow function.
    fn parenthesised(&mut self) -> Parsed<Expression> {
        let (start, mut ends_in_a_comma) = (self.advance()?.span.start, false);
        let items = self.list(")", |parser| {
            parser.element().inspect(|_| ends_in_a_comma = parser.peek() == ",")
        })?;
        if self.peek() == "=>" {
            return Ok(self.node(start, Kind::Parameters(items)));
        }
        let has_rest = items.iter().any(|it| matches!(it.kind, Kind::Spread(_)));
        let mut items = items.into_iter();
        let Some(first) = items.next().filter(|_| !has_rest && !ends_in_a_comma) else {
            return Err(self.expected("`=>`"));
        };
        let inner = self.joined(first, items.map(|item| (Binary::Comma, item)).collect());
        Ok(Expression { is_bracketed: true, ..inner })
    }

    fn construction(&mut self) -> Parsed<Kind> {
        let start = self.advance()?.span.start;
        let class = self.primary()?;
        if matches!(self.peek(), "." | "?." | "[") {
            return Err(unsupported(self.since(start), "`new` of anything but a plain name"));
        }
        let arguments = if self.eat("(")? { self.list(")", Self::element)? } else { Vec::new() };
        Ok(Kind::New(class.into(), arguments))
    }

    fn array(&mut self) -> Parsed<Kind> {
        let item = |parser: &mut Self| match parser.peek() {
            "," => Ok(Expression { span: parser.token.span, ..parser.node(0, Kind::Hole) }),
            _ => parser.element(),
        };
        self.advance()?;
        self.list("]", item).map(Kind::Array)
    }

    fn object(&mut self) -> Parsed<Kind> {
        self.advance()?;
        let (properties, prototype) = (self.list("}", Self::property)?, units_of("__proto__"));
        let is_prototype =
            |key: &&Expression| matches!(&key.kind, Kind::String(it) if *it == prototype);
        match properties.iter().map(|it| &it.0).filter(is_prototype).nth(1) {
            Some(second) => Err(error(second.span, "this object has a `__proto__` already")),
            None => Ok(Kind::Object(properties)),
        }
    }

    pub(super) fn property_name(&mut self) -> Parsed<Expression> {
        if self.token.kind != TokenKind::Word {
            return Err(self.expected("the name of a property"));
        }
        let (kind, start) = (Kind::String(units_of(self.peek())), self.advance()?.span.start);
        Ok(self.node(start, kind))
    }

    fn property(&mut self) -> Parsed<(Expression, Expression)> {
        let (start, text) = (self.token.span.start, self.peek());
        let is_name = self.token.kind == TokenKind::Word;
        let key = match self.token.kind {
            TokenKind::Word => {
                self.note(Literal::Text(units_of(text)));
                self.property_name()?
            }
            TokenKind::String(_) | TokenKind::Number(_) => self.primary()?,
            _ if text == "..." => return Err(unsupported(self.token.span, "`...` in an object")),
            _ if text == "[" => self.advance().and_then(|_| self.up_to("]", Self::assignment))?,
            _ => return Err(self.expected("a key")),
        };
        let value = match self.peek() {
            ":" => self.advance().and_then(|_| self.assignment())?,
            "(" => self.method(start).map(|method| self.node(start, method))?,
            "," | "}" | "=" if is_name => self.shorthand(start)?,
            _ if matches!(text, "get" | "set" | "async") => {
                return Err(unsupported(key.span, &format!("`{text}` in an object")));
            }
            _ => return Err(self.expected("`:`")),
        };
        Ok((key, value))
    }

    /// The value in `{ a }` or `{ a = 1 }`, whose key has been taken.
    fn shorthand(&mut self, start: usize) -> Parsed<Expression> {
        let name = self.as_name(self.since(start), "a name")?;
        let name = self.node(start, Kind::Name(name));
        if !self.eat("=")? {
            return Ok(name);
        }
        let default = self.assignment()?;
        self.loose_defaults.insert(self.since(start));
        Ok(self.node(start, Kind::Assign(None, Box::new([name, default]))))
    }
}
