//! Reads a certificate, with what it says of the model's variables that its own stand for.

use crate::error::{InputError, quoted};
use crate::format::Format;
use crate::system::System;
use crate::{aiger, input};
use rustc_hash::FxHashMap;
use wordbmc_terms::Term;

/// That a variable of the certificate stands for one of the model, or for its complement.
pub struct Link {
    pub own: Term,
    /// The node or the even literal in the model's file.
    pub id: u64,
    pub is_inverted: bool,
}

/// The links are those of a `MAPPING` comment in AIGER, or else those of the symbols such as `=12`.
pub fn read(bytes: &[u8]) -> Result<(System, Vec<Link>), InputError> {
    let bytes = input::unpack(bytes)?;
    let (format, circuit) = Format::read_model(&bytes)?;
    let mapping = if format == Format::Aiger { aiger::read_mapping(&bytes)? } else { None };
    let links = mapping.map_or_else(|| of_symbols(&circuit, format), |pairs| of_mapping(&circuit, &pairs))?;
    Ok((circuit, links))
}

fn of_symbols(circuit: &System, format: Format) -> Result<Vec<Link>, InputError> {
    let inputs = circuit.inputs.iter().map(|input| (input.term, &input.name));
    let states = circuit.states.iter().map(|state| (state.term, &state.name));
    let mut links = Vec::new();
    for (own, name) in inputs.chain(states) {
        let Some(text) = name.as_deref().and_then(|name| name.strip_prefix('=')) else { continue };
        let id = text.split_ascii_whitespace().next().and_then(input::unsigned::<u64>);
        let id =
            id.ok_or_else(|| InputError::whole(format!("a symbol has no number after `=`, but {}", quoted(text))))?;
        let is_inverted = format == Format::Aiger && id % 2 == 1;
        links.push(Link { own, id: id - u64::from(is_inverted), is_inverted });
    }
    Ok(links)
}

fn of_mapping(circuit: &System, pairs: &[aiger::Mapped]) -> Result<Vec<Link>, InputError> {
    let variables: FxHashMap<u64, Term> = circuit.variable_ids.iter().copied().collect();
    let link = |&aiger::Mapped { own, theirs, line }: &aiger::Mapped| {
        let variable = variables.get(&(own & !1));
        let variable = variable.ok_or_else(|| InputError::at(line, format!("literal {own} is no input or latch")))?;
        Ok(Link { own: *variable, id: theirs & !1, is_inverted: own % 2 != theirs % 2 })
    };
    pairs.iter().map(link).collect()
}
