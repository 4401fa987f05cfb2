//! The syntax of one BTOR2 line.

use crate::error::quoted;
use crate::input::unsigned;
use std::str::SplitAsciiWhitespace;
use wordbmc_terms::Op;

/// An operand is a node's id, negative for its complement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement<'a> {
    WordSort {
        width: u32,
    },
    ArraySort {
        index: u64,
        element: u64,
    },
    Input {
        sort: u64,
    },
    State {
        sort: u64,
    },
    /// Digits in the radix, perhaps after a minus sign.
    Constant {
        sort: u64,
        digits: &'a str,
        radix: u32,
    },
    Operator {
        sort: u64,
        op: Op,
        operands: [i64; 3],
    },
    Init {
        sort: u64,
        state: i64,
        value: i64,
    },
    Next {
        sort: u64,
        state: i64,
        value: i64,
    },
    Bad(i64),
    Constraint(i64),
    Output(i64),
    Fair(i64),
    Justice(Vec<i64>),
}

#[derive(Clone, Debug)]
pub struct Line<'a> {
    pub id: u64,
    pub statement: Statement<'a>,
    pub symbol: Option<&'a str>,
    pub comment: &'a str,
}

impl Line<'_> {
    /// `None` for a blank line or a comment.
    pub fn parse(text: &str) -> Result<Option<Line<'_>>, String> {
        let Some((code, comment)) = text.split_once(';') else { return Line::from_parts(text, "") };
        let line = Line::from_parts(code, comment)?;
        if line.as_ref().is_none_or(|line| line.symbol.is_none()) || code.ends_with([' ', '\t']) {
            return Ok(line);
        }
        // A `;` inside a symbol is part of it, unless the rest of the line can only be a comment.
        let symbol_end = comment.find([' ', '\t']).map_or(text.len(), |at| code.len() + 1 + at);
        let (code, rest) = text.split_at(symbol_end);
        match rest.trim_start() {
            "" => Line::from_parts(code, ""),
            rest if let Some(comment) = rest.strip_prefix(';') => Line::from_parts(code, comment),
            _ => Ok(line),
        }
    }

    fn from_parts<'a>(code: &'a str, comment: &'a str) -> Result<Option<Line<'a>>, String> {
        let mut words = code.split_ascii_whitespace();
        let Some(first) = words.next() else { return Ok(None) };
        let id = unsigned::<i64>(first).filter(|&id| id > 0);
        let id = id.ok_or_else(|| format!("a BTOR2 line starts with a positive id, not {}", quoted(first)))? as u64;
        let keyword = words.next().ok_or("the line ends after its id; is the file cut off?")?;
        let mut fields = Fields { words, keyword };
        let statement = fields.statement()?;
        let symbol = fields.words.next();
        match fields.words.next() {
            Some(extra) => {
                Err(format!("{} is one word too many for `{keyword}`; a comment starts with `;`", quoted(extra)))
            }
            None => Ok(Some(Line { id, statement, symbol, comment: comment.trim() })),
        }
    }
}

struct Fields<'a> {
    words: SplitAsciiWhitespace<'a>,
    keyword: &'a str,
}

impl<'a> Fields<'a> {
    fn word(&mut self, what: &str) -> Result<&'a str, String> {
        self.words
            .next()
            .ok_or_else(|| format!("the line ends where `{}` needs {what}; is the file cut off?", self.keyword))
    }

    fn number<T: std::str::FromStr>(&mut self, what: &str) -> Result<T, String> {
        let word = self.word(what)?;
        unsigned(word).ok_or_else(|| match word.bytes().all(|byte| byte.is_ascii_digit()) {
            true => format!("{} is past the limit for {what}", quoted(word)),
            false => format!("`{}` needs {what}, not {}", self.keyword, quoted(word)),
        })
    }

    fn sort(&mut self) -> Result<u64, String> {
        self.number("a sort id")
    }

    fn operand(&mut self) -> Result<i64, String> {
        self.number("a node id")
    }

    fn statement(&mut self) -> Result<Statement<'a>, String> {
        Ok(match self.keyword {
            "sort" => match self.word("`bitvec` or `array`")? {
                "bitvec" => Statement::WordSort { width: self.number("a width")? },
                "array" => Statement::ArraySort { index: self.sort()?, element: self.sort()? },
                other => return Err(format!("a sort is `bitvec` or `array`, not {}", quoted(other))),
            },
            "input" => Statement::Input { sort: self.sort()? },
            "state" => Statement::State { sort: self.sort()? },
            "const" => Statement::Constant { sort: self.sort()?, digits: self.word("digits")?, radix: 2 },
            "constd" => Statement::Constant { sort: self.sort()?, digits: self.word("digits")?, radix: 10 },
            "consth" => Statement::Constant { sort: self.sort()?, digits: self.word("digits")?, radix: 16 },
            "zero" => Statement::Constant { sort: self.sort()?, digits: "0", radix: 10 },
            "one" => Statement::Constant { sort: self.sort()?, digits: "1", radix: 10 },
            "ones" => Statement::Constant { sort: self.sort()?, digits: "-1", radix: 10 },
            "init" => Statement::Init { sort: self.sort()?, state: self.operand()?, value: self.operand()? },
            "next" => Statement::Next { sort: self.sort()?, state: self.operand()?, value: self.operand()? },
            "bad" => Statement::Bad(self.operand()?),
            "constraint" => Statement::Constraint(self.operand()?),
            "output" => Statement::Output(self.operand()?),
            "fair" => Statement::Fair(self.operand()?),
            "justice" => {
                let count: u64 = self.number("a count")?;
                Statement::Justice((0..count).map(|_| self.operand()).collect::<Result<_, _>>()?)
            }
            _ => self.operator()?,
        })
    }

    fn operator(&mut self) -> Result<Statement<'a>, String> {
        let plain = Op::from_name(self.keyword);
        if plain.is_none() && !matches!(self.keyword, "slice" | "uext" | "sext") {
            return Err(format!("unknown operator {}", quoted(self.keyword)));
        }
        let (sort, mut operands) = (self.sort()?, [0; 3]);
        for operand in &mut operands[..plain.map_or(1, Op::arity)] {
            *operand = self.operand()?;
        }
        let op = match (plain, self.keyword) {
            (Some(op), _) => op,
            (_, "slice") => Op::Slice(self.number("an upper bit")?, self.number("a lower bit")?),
            (_, "uext") => Op::Uext(self.number("a number of bits")?),
            _ => Op::Sext(self.number("a number of bits")?),
        };
        Ok(Statement::Operator { sort, op, operands })
    }
}
