//! Reads one command at a time, and no further, so that a pipe gets its answers.

use crate::error::InputError;
use crate::input::MAX_BYTES;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::io::{BufRead, ErrorKind};
use std::rc::Rc;

const RESERVED: &str = "! _ as BINARY DECIMAL exists forall HEXADECIMAL lambda let match NUMERAL par STRING assert \
    check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort \
    define-const define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment \
    get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset \
    reset-assertions set-info set-logic set-option";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Open,
    Close,
    /// A reserved word or a symbol, without its bars if it was quoted.
    Symbol(Rc<str>),
    /// A reserved word in bars, which makes it a plain symbol.
    Escaped(Rc<str>),
    /// A numeral, a decimal, a `#` constant or a keyword.
    Literal(Rc<str>),
    Text(Rc<str>),
}

/// A command's tokens with their lines. Its parentheses are balanced.
pub type Command = Vec<(Token, usize)>;

pub struct Lexer<R> {
    source: R,
    line: usize,
    /// The bytes of the current command so far.
    taken: u64,
    buffer: Vec<u8>,
    words: FxHashSet<Rc<str>>,
}

impl<R: BufRead> Lexer<R> {
    pub fn new(source: R) -> Lexer<R> {
        Lexer { source, line: 1, taken: 0, buffer: Vec::new(), words: FxHashSet::default() }
    }

    /// `None` at the end of the input. After an error nothing more can be read.
    pub fn command(&mut self) -> Result<Option<Command>, InputError> {
        let (mut tokens, mut depth) = (Command::new(), 0usize);
        self.taken = 0;
        while let Some(token) = self.token()? {
            match token {
                Token::Open => depth += 1,
                Token::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            tokens.push((token, self.line));
            if depth == 0 {
                return Ok(Some(tokens));
            }
        }
        match tokens.first() {
            Some((_, line)) => Err(InputError::at(*line, "the input ends before this command is closed")),
            None => Ok(None),
        }
    }

    /// Moves the bytes that `wanted` accepts to the buffer, and returns the byte after them without taking it.
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, InputError> {
        loop {
            let available = match self.source.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                result => result.map_err(|error| InputError::at(self.line, format!("cannot read: {error}")))?,
            };
            let length = available.iter().position(|&byte| !wanted(byte)).unwrap_or(available.len());
            let next = available.get(length).copied();
            let ended = available.is_empty();
            self.buffer.extend(&available[..length]);
            self.line += available[..length].iter().filter(|&&byte| byte == b'\n').count();
            self.source.consume(length);
            self.taken += length as u64;
            if self.taken > MAX_BYTES {
                return Err(InputError::at(
                    self.line,
                    format!("a command is past the limit of {} MiB", MAX_BYTES >> 20),
                ));
            }
            if next.is_some() || ended {
                return Ok(next);
            }
        }
    }

    fn token(&mut self) -> Result<Option<Token>, InputError> {
        let first = loop {
            match self.take_while(|byte| byte.is_ascii_whitespace() || byte == 0x1a)? {
                Some(b';') => self.take_while(|byte| !matches!(byte, b'\n' | b'\r'))?,
                Some(byte) => break byte,
                None => return Ok(None),
            };
        };
        self.buffer.clear();
        Ok(Some(match first {
            b'(' | b')' => {
                self.source.consume(1);
                if first == b'(' { Token::Open } else { Token::Close }
            }
            b'|' => Token::name(self.enclosed(first)?),
            b'"' => Token::Text(self.enclosed(first)?),
            _ => {
                self.take_while(|byte| !byte.is_ascii_whitespace() && !b"();|\"\x1a".contains(&byte))?;
                if matches!(first, b'0'..=b'9' | b'#' | b':') {
                    Token::Literal(self.word())
                } else {
                    Token::Symbol(self.word())
                }
            }
        }))
    }

    fn enclosed(&mut self, mark: u8) -> Result<Rc<str>, InputError> {
        let start = self.line;
        loop {
            self.source.consume(1);
            if self.take_while(|byte| byte != mark)?.is_none() {
                return Err(InputError::at(
                    start,
                    format!("the input ends before this {} is closed", char::from(mark)),
                ));
            }
            self.source.consume(1);
            // In a string, two quotes stand for one.
            if mark != b'"' || self.take_while(|_| false)? != Some(mark) {
                return Ok(self.word());
            }
            self.buffer.push(mark);
        }
    }

    fn word(&mut self) -> Rc<str> {
        let text = text(&self.buffer);
        self.words.get(&*text).cloned().unwrap_or_else(|| {
            let word: Rc<str> = text.into();
            self.words.insert(word.clone());
            word
        })
    }
}

/// A position in a command.
pub struct Cursor<'a> {
    tokens: &'a [(Token, usize)],
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a Command) -> Cursor<'a> {
        Cursor { tokens, at: 0 }
    }

    /// The line of the token that was taken last.
    pub fn line(&self) -> usize {
        self.tokens[self.at.clamp(1, self.tokens.len()) - 1].1
    }

    pub fn peek(&self) -> &'a Token {
        self.tokens.get(self.at).map_or(&Token::Close, |(token, _)| token)
    }

    pub fn take(&mut self) -> &'a Token {
        let token = self.peek();
        self.at += 1;
        token
    }

    pub fn accept(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, token: &Token) -> Result<(), String> {
        let found = self.take();
        if found == token { Ok(()) } else { Err(found.unexpected(&format!("`{token}`"))) }
    }

    pub fn symbol(&mut self) -> Result<&'a Rc<str>, String> {
        match self.take() {
            Token::Symbol(name) | Token::Escaped(name) => Ok(name),
            other => Err(other.unexpected("a symbol")),
        }
    }

    pub fn numeral(&mut self) -> Result<u32, String> {
        match self.take() {
            Token::Literal(digits) if let Ok(number) = digits.parse() => Ok(number),
            other => Err(other.unexpected("a numeral below 2^32")),
        }
    }

    /// Passes over an attribute's value, if it has one.
    pub fn skip_value(&mut self) {
        let mut depth = 0;
        while depth > 0 || !(*self.peek() == Token::Close || self.peek().is_keyword()) {
            match self.take() {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                _ => {}
            }
        }
    }

    /// The tokens from `start` up to here.
    pub fn text_since(&self, start: usize) -> String {
        let mut text = String::new();
        for (at, (token, _)) in self.tokens.iter().enumerate().take(self.at).skip(start) {
            let spaced = at > start && *token != Token::Close && self.tokens[at - 1].0 != Token::Open;
            text.push_str(&format!("{}{token}", if spaced { " " } else { "" }));
        }
        text
    }
}

impl Token {
    /// The token for a name, whatever it is.
    pub fn name(name: Rc<str>) -> Token {
        if RESERVED.split(' ').any(|word| word == &*name) { Token::Escaped(name) } else { Token::Symbol(name) }
    }

    pub fn is_keyword(&self) -> bool {
        matches!(self, Token::Literal(text) if text.starts_with(':'))
    }

    pub fn unexpected(&self, wanted: &str) -> String {
        format!("expected {wanted}, not {}", crate::error::quoted(&self.to_string()))
    }
}

impl std::fmt::Display for Token {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let is_simple = |name: &str| {
            name.starts_with(|c: char| !c.is_ascii_digit())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c))
        };
        match self {
            Token::Open => f.write_str("("),
            Token::Close => f.write_str(")"),
            Token::Escaped(name) => write!(f, "|{name}|"),
            Token::Symbol(name) if !is_simple(name) => write!(f, "|{name}|"),
            Token::Symbol(word) | Token::Literal(word) => f.write_str(word),
            Token::Text(text) => write!(f, "\"{}\"", text.replace('"', "\"\"")),
        }
    }
}

/// A word that is not UTF-8 is spelt out by its bytes, so that two such symbols stay different.
fn text(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(|_| bytes.escape_ascii().to_string().into(), Cow::from)
}
