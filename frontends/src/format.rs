//! Tells a model's format from its content, and names the files that people give by mistake.

use crate::error::InputError;
use crate::system::System;
use crate::witness::Witness;
use crate::{aiger, btor2, input};
use std::io::{self, Write};

const COMPACT: &str = "this is ABC's compact format, which is not AIGER; write it without `-c`, or convert it: \
                       abc -c 'read compact.aig; write_aiger -s design.aig'";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Btor2,
    Aiger,
}

impl Format {
    /// Reads a model in either format, however it was saved.
    pub fn read_model(bytes: &[u8]) -> Result<(Format, System), InputError> {
        let bytes = input::unpack(bytes)?;
        if matches!(bytes.trim_ascii_start(), [b'a', b'a' | b'i', b'g', b' ' | b'\t', ..]) {
            return Ok((Format::Aiger, aiger::read(&bytes)?));
        }
        match btor2::read(&bytes) {
            Ok(system) if system.terms.is_empty() => Err(InputError::whole(
                "the file is empty, or holds no node; check that the step which writes it succeeded",
            )),
            Ok(system) => Ok((Format::Btor2, system)),
            Err(error) => Err(mistaken(&bytes).map_or(error, InputError::whole)),
        }
    }

    pub fn read_witnesses(self, system: &System, bytes: &[u8]) -> Result<Vec<Witness>, InputError> {
        let bytes = input::unpack(bytes)?;
        let witnesses = match self {
            Format::Btor2 => btor2::read_witnesses(system, &bytes)?,
            Format::Aiger => aiger::read_witnesses(system, &bytes)?,
        };
        if witnesses.is_empty() {
            Err(InputError::whole("the file holds no witness of a failure"))
        } else {
            Ok(witnesses)
        }
    }

    pub fn write_witness(self, system: &System, witness: &Witness, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Format::Btor2 => btor2::write_witness(system, witness, out),
            Format::Aiger => aiger::write_witness(system, witness, out),
        }
    }

    /// The text of a system, or why this format cannot hold it.
    pub fn write_circuit(self, system: &System) -> Result<String, String> {
        match self {
            Format::Btor2 => btor2::write_circuit(system),
            Format::Aiger => aiger::write_circuit(system),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Format::Btor2 => "BTOR2",
            Format::Aiger => "AIGER",
        }
    }
}

/// What a file that is not BTOR2 seems to be, and what to do about it.
fn mistaken(bytes: &[u8]) -> Option<String> {
    let archives: [(&[u8], &str); 5] = [
        (b"PK\x03\x04", "zip"),
        (b"\xfd7zXZ", "xz"),
        (b"BZh", "bzip2"),
        (b"\x28\xb5\x2f\xfd", "zstd"),
        (b"7z\xbc", "7z"),
    ];
    if let Some((_, name)) = archives.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Some(format!("this is a {name} archive; unpack it first (only gzip is read directly)"));
    }
    if bytes.starts_with(b"aig2") {
        return Some(COMPACT.into());
    }
    let code =
        input::lines(bytes).map(|(_, line)| line).filter(|line| !line.trim().is_empty() && !line.starts_with(';'));
    let head: Vec<_> = code.take(2000).collect();
    let first: Vec<&str> = head.first()?.split_ascii_whitespace().collect();
    let begins = |words: &[&str]| head.iter().any(|line| words.iter().any(|word| line.trim_start().starts_with(word)));
    Some(match first[..] {
        ["version", address, ..] if address.contains("git-lfs") => {
            "this is a Git LFS pointer, not the model; fetch the model with `git lfs pull`".into()
        }
        [id, _, width, ..] if input::unsigned::<u64>(id).is_some() && input::unsigned::<u64>(width).is_some() => {
            let is_old = begins(&["1 var", "1 array"]) || head.iter().any(|line| line.contains(" root "));
            return is_old.then(|| {
                "this is BTOR1, the older format without sorts; export the design as BTOR2 (Yosys's `write_btor` does)"
                    .into()
            });
        }
        [id, ..] if input::unsigned::<u64>(id).is_some() => return None,
        ["sat"] => "this is a witness; `wordbmc replay MODEL WITNESS` checks one".into(),
        _ if begins(&["(set-", "(declare-", "(assert"]) => "this is SMT-LIB; `wordbmc solve` reads it".into(),
        _ if begins(&["module ", "module\t", "endmodule", "`timescale", "`default_nettype", "`include"]) => {
            "this is Verilog, which is read only from files whose names end in .v or .sv".into()
        }
        _ if begins(&["<!DOCTYPE", "<!doctype", "<html"]) => "this is a web page; download the raw file instead".into(),
        _ => return None,
    })
}
