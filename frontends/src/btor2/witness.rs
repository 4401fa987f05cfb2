//! BTOR2 witnesses. A cell of a nested array has one index in brackets for each level.

use crate::error::{InputError, quoted};
use crate::input::{lines, unsigned};
use crate::listing::Listing;
use crate::names;
use crate::system::System;
use crate::witness::{Assignments, Witness};
use rustc_hash::FxHashSet;
use std::io::{self, Write};
use wordbmc_terms::{Bv, Sort};

pub fn write_witness(system: &System, witness: &Witness, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "sat\n{}", witness.claims().join(" "))?;
    write_frames(system, witness, out)
}

/// A witness without its heading.
pub fn write_frames(system: &System, witness: &Witness, out: &mut dyn Write) -> io::Result<()> {
    let symbols = symbols(system);
    let (inputs, states) = symbols.split_at(system.inputs.len());
    for (k, frame) in witness.frames.iter().enumerate() {
        if k == 0 || !frame.states.is_empty() {
            writeln!(out, "#{k}")?;
        }
        for (&position, listing) in &frame.states {
            write_listing(&position.to_string(), listing, &format!("{}#{k}", states[position]), out)?;
        }
        writeln!(out, "@{k}")?;
        for (&position, listing) in &frame.inputs {
            write_listing(&position.to_string(), listing, &format!("{}@{k}", inputs[position]), out)?;
        }
    }
    writeln!(out, ".")
}

/// A symbol for each input and then each state. Yosys needs one on every line and looks it up in the design, so one
/// that is made up is no other signal's name.
fn symbols(system: &System) -> Vec<String> {
    let given = system.inputs.iter().map(|input| &input.name).chain(system.states.iter().map(|state| &state.name));
    let wires = system.wires.iter().map(|(name, _)| name);
    let taken: FxHashSet<&String> = given.clone().flatten().chain(wires).collect();
    let symbol = |(given, (mut name, _)): (&Option<String>, (String, _))| {
        while name.is_empty() || (given.is_none() && taken.contains(&name)) {
            name.push('_');
        }
        names::word(&name)
    };
    given.zip(system.signals()).map(symbol).collect()
}

fn write_listing(place: &str, listing: &Listing, symbol: &str, out: &mut dyn Write) -> io::Result<()> {
    match listing {
        Listing::Word(bits) => writeln!(out, "{place} {bits:b} {symbol}"),
        Listing::Cells { fill, cells } => {
            if let Some(fill) = fill {
                write_listing(&format!("{place} [*]"), fill, symbol, out)?;
            }
            cells.iter().try_for_each(|(index, cell)| write_listing(&format!("{place} [{index:b}]"), cell, symbol, out))
        }
    }
}

/// What the next line may be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expect {
    Header,
    /// The properties after `unsat` or `unknown`, which have no path, or else a header.
    Pathless,
    Properties,
    FirstFrame,
    States,
    Inputs,
}

struct Reader<'a> {
    system: &'a System,
    expect: Expect,
    current: Witness,
    done: Vec<Witness>,
}

pub fn read_witnesses(system: &System, bytes: &[u8]) -> Result<Vec<Witness>, InputError> {
    let mut reader = Reader { system, expect: Expect::Header, current: Witness::default(), done: Vec::new() };
    let mut last = 0;
    for (number, line) in lines(bytes) {
        let code = line.split(';').next().unwrap_or_default().trim_ascii();
        let is_log = reader.is_between_witnesses() && code.starts_with('[');
        if !code.is_empty() && !is_log {
            reader.add(code).map_err(|cause| InputError::at(number, cause))?;
            last = number;
        }
    }
    match reader.is_between_witnesses() {
        true => Ok(reader.done),
        false => Err(InputError::at(last, "the witness does not end with a line `.`; is the file cut off?")),
    }
}

impl Reader<'_> {
    fn is_between_witnesses(&self) -> bool {
        matches!(self.expect, Expect::Header | Expect::Pathless)
    }

    fn add(&mut self, line: &str) -> Result<(), String> {
        let frames = &mut self.current.frames;
        self.expect = match (self.expect, line.split_at_checked(1).unwrap_or_default()) {
            (Expect::Pathless, ("b" | "j", _)) => Expect::Header,
            (Expect::Header | Expect::Pathless, _) => match line {
                "sat" => Expect::Properties,
                "unsat" | "unknown" => Expect::Pathless,
                _ => return Err(format!("a BTOR2 witness starts with `sat`, not {}", quoted(line))),
            },
            (Expect::Properties, _) => {
                self.current = Witness::claiming(line, self.system)?;
                Expect::FirstFrame
            }
            (Expect::Inputs, (".", "")) => {
                self.done.push(std::mem::take(&mut self.current));
                Expect::Header
            }
            (Expect::States, ("@", frame)) if unsigned(frame) == Some(frames.len() - 1) => Expect::Inputs,
            (Expect::States, ("#" | "@" | ".", _)) => return Err(format!("expected `@{}`", frames.len() - 1)),
            (_, (mark @ ("#" | "@"), frame)) if unsigned(frame) == Some(frames.len()) => {
                frames.push(Assignments::default());
                if mark == "#" { Expect::States } else { Expect::Inputs }
            }
            (Expect::FirstFrame, _) | (_, ("#" | "@", _)) => {
                return Err(format!("expected `#{0}` or `@{0}`", frames.len()));
            }
            (section, _) => self.assign(line, section == Expect::States).map(|()| section)?,
        };
        Ok(())
    }

    fn assign(&mut self, line: &str, is_state: bool) -> Result<(), String> {
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let position = unsigned(words[0]).ok_or_else(|| format!("expected a position, not {}", quoted(words[0])))?;
        let frame = self.current.frames.last_mut().expect("a section has begun");
        let (kind, term, values) = match is_state {
            true => ("state", self.system.states.get::<usize>(position).map(|state| state.term), &mut frame.states),
            false => ("input", self.system.inputs.get(position).map(|input| input.term), &mut frame.inputs),
        };
        let sort = self.system.terms.sort(term.ok_or_else(|| format!("the model has no {kind} {position}"))?);
        let listing = entered(values.remove(&position), &sort, &words[1..])?;
        values.insert(position, listing.ok_or_else(|| format!("{kind} {position} has two values in one frame"))?);
        Ok(())
    }
}

/// The listing after one more line, whose `words` are its indices and its bits. `None` if the two contradict.
fn entered(old: Option<Listing>, sort: &Sort, words: &[&str]) -> Result<Option<Listing>, String> {
    let word = words.first().ok_or("the line ends before its value")?;
    let Sort::Array(index_width, element) = sort else {
        let new = Listing::Word(bits(word, sort.width().unwrap_or_default())?);
        return Ok(old.is_none_or(|old| old == new).then_some(new));
    };
    let (mut fill, mut cells) = match old {
        Some(Listing::Cells { fill, cells }) => (fill, cells),
        _ => Default::default(),
    };
    let (index, rest) = match word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(index) => (index, &words[1..]),
        // Pono writes the fill with no index.
        None => ("*", words),
    };
    if index == "*" {
        let Some(new) = entered(fill.map(|fill| *fill), element, rest)? else { return Ok(None) };
        fill = Some(Box::new(new));
    } else {
        let index = bits(index, *index_width)?;
        let Some(new) = entered(cells.remove(&index), element, rest)? else { return Ok(None) };
        cells.insert(index, new);
    }
    Ok(Some(Listing::Cells { fill, cells }))
}

fn bits(digits: &str, width: u32) -> Result<Bv, String> {
    let value = Bv::parse(width, digits, 2).filter(|_| digits.len() == width as usize);
    value.ok_or_else(|| format!("expected {}, not {}", Sort::Bits(width), quoted(digits)))
}
