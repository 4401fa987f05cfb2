//! BTOR2 witnesses. A cell of a nested array has one index in brackets for each level.

use crate::error::{InputError, quoted};
use crate::input::{lines, unsigned};
use crate::names;
use crate::system::System;
use crate::witness::{Assignments, Witness, claimed_properties};
use std::io::{self, Write};
use wordbmc_engine::{Bv, Sort, Value};

pub fn write_witness(system: &System, witness: &Witness, out: &mut dyn Write) -> io::Result<()> {
    let properties: Vec<String> = witness.properties.iter().map(|position| format!("b{position}")).collect();
    writeln!(out, "sat\n{}", properties.join(" "))?;
    for (k, frame) in witness.frames.iter().enumerate() {
        let symbol = |name: &Option<String>, mark| {
            name.as_ref().map_or(String::new(), |n| format!(" {}{mark}{k}", names::word(n)))
        };
        if k == 0 || !frame.states.is_empty() {
            writeln!(out, "#{k}")?;
        }
        for (&position, value) in &frame.states {
            write_value(&position.to_string(), value, &symbol(&system.states[position].name, '#'), out)?;
        }
        writeln!(out, "@{k}")?;
        for (&position, value) in &frame.inputs {
            write_value(&position.to_string(), value, &symbol(&system.inputs[position].name, '@'), out)?;
        }
    }
    writeln!(out, ".")
}

fn write_value(place: &str, value: &Value, symbol: &str, out: &mut dyn Write) -> io::Result<()> {
    if let Some(bits) = value.as_bits() {
        writeln!(out, "{place} {bits:b}{symbol}")?;
    }
    if let Some(array) = value.as_array() {
        write_value(&format!("{place} [*]"), array.fill(), symbol, out)?;
        for (index, cell) in array.cells() {
            write_value(&format!("{place} [{index:b}]"), cell, symbol, out)?;
        }
    }
    Ok(())
}

/// What the next line may be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expect {
    Header,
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
        if !code.is_empty() {
            reader.add(code).map_err(|cause| InputError::at(number, cause))?;
            last = number;
        }
    }
    match reader.expect {
        Expect::Header => Ok(reader.done),
        _ => Err(InputError::at(last, "the witness does not end with a line `.`; is the file cut off?")),
    }
}

impl Reader<'_> {
    fn add(&mut self, line: &str) -> Result<(), String> {
        let frames = &mut self.current.frames;
        self.expect = match (self.expect, line.split_at_checked(1).unwrap_or_default()) {
            (Expect::Header, _) if line == "sat" => Expect::Properties,
            (Expect::Header, _) => return Err(format!("a BTOR2 witness starts with `sat`, not {}", quoted(line))),
            (Expect::Properties, _) => {
                self.current.properties = claimed_properties(line, self.system.properties.len())?;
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
        let old = values.remove(&position);
        let repeated = old.clone().filter(|_| sort.width().is_some());
        let value = updated(old.unwrap_or_else(|| Value::zero(&sort)), &sort, &words[1..])?;
        if repeated.is_some_and(|old| old != value) {
            return Err(format!("{kind} {position} has two values in one frame"));
        }
        values.insert(position, value);
        Ok(())
    }
}

/// The value after one line, whose `words` are its indices and its bits.
fn updated(old: Value, sort: &Sort, words: &[&str]) -> Result<Value, String> {
    let word = words.first().ok_or("the line ends before its value")?;
    let (Sort::Array(width, element), Value::Array(mut array)) = (sort, old) else {
        return Ok(bits(word, sort.width().unwrap_or_default())?.into());
    };
    let index = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    match index.ok_or_else(|| format!("an array needs an index in brackets, not {}", quoted(word)))? {
        "*" => array.set_fill(updated(array.fill().clone(), element, &words[1..])?),
        digits => {
            let index = bits(digits, *width)?;
            let cell = updated(array.read(&index).clone(), element, &words[1..])?;
            array.write(index, cell);
        }
    }
    Ok(Value::Array(array))
}

fn bits(digits: &str, width: u32) -> Result<Bv, String> {
    let value = Bv::parse(width, digits, 2).filter(|_| digits.len() == width as usize);
    value.ok_or_else(|| format!("expected {}, not {}", Sort::Bits(width), quoted(digits)))
}
