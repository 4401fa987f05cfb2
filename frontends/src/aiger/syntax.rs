//! The sections of an AIGER file. Nothing is allocated for what the header only promises.

use crate::error::{InputError, quoted};
use crate::input::unsigned;
use crate::system::MAX_NODES;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// The inputs of a binary file take no room in it, so they have a lower limit than other nodes.
const MAX_INPUTS: u32 = 1 << 21;

/// The literals of one line, and the line's number.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub lits: [u32; 3],
    pub line: usize,
}

#[derive(Default)]
pub(super) struct Sections {
    pub inputs: Vec<Row>,
    /// The latch, its next value and its reset.
    pub latches: Vec<Row>,
    pub outputs: Vec<Row>,
    pub bad: Vec<Row>,
    pub constraints: Vec<Row>,
    pub justice: Vec<Vec<Row>>,
    pub fairness: Vec<Row>,
    pub gates: Vec<Row>,
    /// By the letter of a section and a position in it.
    pub symbols: FxHashMap<(char, usize), String>,
}

struct Cursor<'a> {
    rest: &'a [u8],
    line: usize,
    binary: bool,
    max_literal: u32,
}

/// A literal of a certificate, and the model's that it stands for.
pub(crate) struct Mapped {
    pub own: u64,
    pub theirs: u64,
    pub line: usize,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Sections, InputError> {
    up_to_comment(bytes).map(|(sections, _)| sections)
}

/// The pairs after a line `MAPPING n` in the comment of a certificate, if it has that line.
pub(crate) fn read_mapping(bytes: &[u8]) -> Result<Option<Vec<Mapped>>, InputError> {
    let (_, mut cursor) = up_to_comment(bytes)?;
    let count_in = |line: Cow<str>| unsigned::<u32>(line.strip_prefix("MAPPING")?.trim_ascii());
    let Some(count) = std::iter::from_fn(|| cursor.next_line()).find_map(count_in) else { return Ok(None) };
    let pair = |_| {
        let Row { lits, line } = cursor.numbers("two literals of the mapping", 2..=2)?;
        Ok(Mapped { own: lits[0].into(), theirs: lits[1].into(), line })
    };
    (0..count).map(pair).collect::<Result<_, _>>().map(Some)
}

fn up_to_comment(bytes: &[u8]) -> Result<(Sections, Cursor<'_>), InputError> {
    let binary = bytes.trim_ascii_start().starts_with(b"aig");
    let mut cursor = Cursor { rest: bytes, line: 0, binary, max_literal: 0 };
    let [_, inputs, latches, outputs, gates, bad, constraints, justice, fairness] = cursor.header()?;
    let input_rows = match binary {
        true => (1..=inputs).map(|variable| Row { lits: [2 * variable, 0, 0], line: 1 }).collect(),
        false => cursor.rows(inputs, "an input", 1..=1)?,
    };
    let mut sections = Sections { inputs: input_rows, ..Sections::default() };
    sections.latches = cursor.rows(latches, "a latch", if binary { 1..=2 } else { 2..=3 })?;
    for (variable, row) in (inputs + 1..).zip(&mut sections.latches).filter(|_| binary) {
        row.lits = [2 * variable, row.lits[0], row.lits[1]];
    }
    sections.outputs = cursor.rows(outputs, "an output", 1..=1)?;
    sections.bad = cursor.rows(bad, "a bad state", 1..=1)?;
    sections.constraints = cursor.rows(constraints, "a constraint", 1..=1)?;
    let sizes: Result<Vec<Row>, _> = (0..justice).map(|_| cursor.numbers("a justice size", 1..=1)).collect();
    for size in sizes? {
        sections.justice.push(cursor.rows(size.lits[0], "a liveness literal", 1..=1)?);
    }
    sections.fairness = cursor.rows(fairness, "a liveness literal", 1..=1)?;
    sections.gates = match binary {
        true => (1..=gates).map(|gate| cursor.packed_gate(2 * (inputs + latches + gate))).collect::<Result<_, _>>()?,
        false => cursor.rows(gates, "an AND gate", 3..=3)?,
    };
    sections.symbols = cursor.symbols([inputs, latches, outputs, bad, constraints, justice, fairness])?;
    Ok((sections, cursor))
}

impl<'a> Cursor<'a> {
    fn error(&self, cause: impl std::fmt::Display) -> InputError {
        InputError::at(self.line, cause)
    }

    /// The next line that is not blank.
    fn next_line(&mut self) -> Option<Cow<'a, str>> {
        while !matches!(self.rest, [] | [0x1a]) {
            let end = self.rest.iter().position(|&byte| matches!(byte, b'\n' | b'\r')).unwrap_or(self.rest.len());
            let (line, rest) = self.rest.split_at(end);
            self.rest = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or(rest);
            self.line += 1;
            if !line.trim_ascii().is_empty() {
                return Some(String::from_utf8_lossy(line.trim_ascii()));
            }
        }
        None
    }

    fn header(&mut self) -> Result<[u32; 9], InputError> {
        let start = self.rest;
        let line = self.next_line().unwrap_or_default();
        if self.binary && start[..start.len() - self.rest.len()].contains(&b'\r') {
            return Err(self.error(
                "this binary AIGER file had its line ends converted, which damages it; copy it again as binary",
            ));
        }
        let counts: Option<Vec<u128>> = line.split_ascii_whitespace().skip(1).map(unsigned).collect();
        let counts = counts.filter(|counts| (5..=9).contains(&counts.len()));
        let counts =
            counts.ok_or_else(|| self.error("the header must be `aag|aig M I L O A [B C J F]`, with numbers"))?;
        // Only the variables that are defined take room, and an ASCII file may leave gaps.
        let defined = counts[1].saturating_add(counts[2]).saturating_add(counts[4]);
        if counts[0] >= 1 << 31 || counts[1..].iter().chain([&defined]).any(|&count| count > MAX_NODES as u128) {
            return Err(self.error(format!("the header is past the limit of {MAX_NODES} nodes")));
        }
        if counts[1] > MAX_INPUTS.into() {
            return Err(self.error(format!("the header is past the limit of {MAX_INPUTS} inputs")));
        }
        if defined > counts[0] || (self.binary && defined != counts[0]) {
            return Err(self.error(format!("the header's M is {}, but I + L + A is {defined}", counts[0])));
        }
        self.max_literal = 2 * counts[0] as u32 + 1;
        Ok(std::array::from_fn(|at| counts.get(at).map_or(0, |&count| count as u32)))
    }

    fn numbers(&mut self, what: &str, count: std::ops::RangeInclusive<usize>) -> Result<Row, InputError> {
        let line = self.next_line();
        let line =
            line.ok_or_else(|| self.error(format!("the file ends where the header promises {what}; is it cut off?")))?;
        let wrong = || self.error(format!("expected {what}, not {}", quoted(&line)));
        let (mut lits, mut found) = ([0; 3], 0);
        for word in line.split_ascii_whitespace() {
            *lits.get_mut(found).ok_or_else(wrong)? = unsigned(word).ok_or_else(wrong)?;
            found += 1;
        }
        if count.contains(&found) { Ok(Row { lits, line: self.line }) } else { Err(wrong()) }
    }

    fn rows(&mut self, rows: u32, what: &str, count: std::ops::RangeInclusive<usize>) -> Result<Vec<Row>, InputError> {
        let row = |_| {
            let row = self.numbers(what, count.clone())?;
            match row.lits.iter().find(|&&lit| lit > self.max_literal) {
                Some(lit) => {
                    Err(self.error(format!("literal {lit} is past the header's largest, {}", self.max_literal)))
                }
                None => Ok(row),
            }
        };
        (0..rows).map(row).collect()
    }

    /// A gate of a binary file: two differences, seven bits to a byte.
    fn packed_gate(&mut self, output: u32) -> Result<Row, InputError> {
        let line = self.line + 1;
        let error = |cause| InputError::at(line, format!("the binary AND gate {output} {cause}"));
        let mut lits = [output; 3];
        for operand in 1..3 {
            let length = self.rest.iter().take(5).position(|byte| byte & 0x80 == 0);
            let (bytes, rest) = self.rest.split_at(1 + length.ok_or_else(|| error("is cut off or damaged"))?);
            self.rest = rest;
            let difference = bytes.iter().rev().fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f));
            let lit = u64::from(lits[operand - 1]).checked_sub(difference).filter(|&lit| lit < output.into());
            lits[operand] = lit.ok_or_else(|| error("has an operand that does not come before it"))? as u32;
        }
        Ok(Row { lits, line })
    }

    fn symbols(&mut self, counts: [u32; 7]) -> Result<FxHashMap<(char, usize), String>, InputError> {
        let mut symbols = FxHashMap::default();
        while let Some(line) = self.next_line() {
            let (key, name) = line.split_once([' ', '\t']).unwrap_or((&line, ""));
            let (letter, position) = key.split_at_checked(1).unwrap_or_default();
            let Some(((letter, count), position)) =
                "ilobcjf".chars().zip(counts).find(|(c, _)| letter.starts_with(*c)).zip(unsigned::<u32>(position))
            else {
                if letter == "c" {
                    break;
                }
                return Err(self.error(format!(
                    "expected a symbol or `c`, not {}; does the header count too little?",
                    quoted(&line)
                )));
            };
            if position >= count {
                return Err(
                    self.error(format!("the symbol {} is for something that the header does not count", quoted(key)))
                );
            }
            symbols.extend((!name.is_empty()).then(|| ((letter, position as usize), name.trim_ascii().to_string())));
        }
        Ok(symbols)
    }
}
