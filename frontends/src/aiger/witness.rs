//! AIGER witnesses. A model without latches or inputs has empty lines for them, so blank lines count here.

use crate::error::{InputError, quoted};
use crate::input::lines;
use crate::listing::Listing;
use crate::system::System;
use crate::witness::{Assignments, Witness};
use std::collections::BTreeMap;
use std::io::{self, Write};
use wordbmc_terms::Bv;

/// The witness must give every latch's initial value.
pub fn write_witness(system: &System, witness: &Witness, out: &mut dyn Write) -> io::Result<()> {
    let one = Listing::Word(true.into());
    let row = |values: &BTreeMap<usize, Listing>, count| -> String {
        (0..count).map(|at| if values.get(&at) == Some(&one) { '1' } else { '0' }).collect()
    };
    writeln!(out, "1\n{}", witness.claims().concat())?;
    for (k, frame) in witness.frames.iter().enumerate() {
        if k == 0 {
            writeln!(out, "{}", row(&frame.states, system.states.len()))?;
        }
        writeln!(out, "{}", row(&frame.inputs, system.inputs.len()))?;
    }
    writeln!(out, ".")
}

/// Results of status 0 and 2 hold no path, and are passed over.
pub fn read_witnesses(system: &System, bytes: &[u8]) -> Result<Vec<Witness>, InputError> {
    let mut rest = lines(bytes)
        .map(|(n, line)| (n, line.trim_ascii().to_string()))
        .filter(|(_, line)| !line.starts_with(['c', 'u']));
    let mut witnesses = Vec::new();
    while let Some((start, status)) = rest.find(|(_, line)| !line.is_empty()) {
        if !matches!(&status[..], "0" | "1" | "2") {
            return Err(InputError::at(start, format!("an AIGER witness starts with `1`, not {}", quoted(&status))));
        }
        let mut body = Vec::new();
        loop {
            match rest.next() {
                Some((_, line)) if line == "." => break,
                Some(line) => body.push(line),
                None => {
                    return Err(InputError::at(
                        start,
                        "the witness does not end with a line `.`; is the file cut off?",
                    ));
                }
            }
        }
        if status == "1" {
            witnesses.push(read_path(system, start, body)?);
        }
    }
    Ok(witnesses)
}

fn read_path(system: &System, start: usize, body: Vec<(usize, String)>) -> Result<Witness, InputError> {
    let mut body = body.into_iter();
    let mut next = |may_be_blank: bool| body.find(|(_, line)| may_be_blank || !line.is_empty());
    let no_frame = || InputError::at(start, "the witness has no frame");
    let (number, claims) = next(false).ok_or_else(no_frame)?;
    let witness = Witness::claiming(&claims, system).map_err(|cause| InputError::at(number, cause))?;
    let mut states = values(next(system.states.is_empty()).ok_or_else(no_frame)?, system.states.len(), "latches")?;
    let mut frames = Vec::new();
    while let Some(line) = next(system.inputs.is_empty()) {
        frames.push(Assignments {
            states: std::mem::take(&mut states),
            inputs: values(line, system.inputs.len(), "inputs")?,
        });
    }
    if frames.is_empty() { Err(no_frame()) } else { Ok(Witness { frames, ..witness }) }
}

/// An `x` leaves its value out.
fn values((number, line): (usize, String), count: usize, what: &str) -> Result<BTreeMap<usize, Listing>, InputError> {
    if line.len() != count || !line.bytes().all(|digit| matches!(digit, b'0' | b'1' | b'x')) {
        return Err(InputError::at(
            number,
            format!("expected 0, 1 or x for each of {count} {what}, not {}", quoted(&line)),
        ));
    }
    let given = line.bytes().enumerate().filter(|&(_, digit)| digit != b'x');
    Ok(given.map(|(position, digit)| (position, Listing::Word(Bv::from(digit == b'1')))).collect())
}
