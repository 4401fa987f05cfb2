//! What `write_btor -i` says of a model: its top module, its clocks, and the assertions that are not its properties.

use crate::error::{InputError, quoted};
use crate::input::{lines, unpack, unsigned};
use crate::system::System;
use wordbmc_terms::Term;

/// A signal that the model does not drive, since a frame is one of its cycles.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub term: Term,
    /// Whether a frame begins with its rising edge.
    pub rises: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Info {
    pub top: Option<String>,
    pub clocks: Vec<Clock>,
    /// Each one's name, and the bit that is 1 where it fails.
    pub assertions: Vec<(String, Term)>,
}

impl Info {
    /// `ids` holds the term of each of the model's nodes, by rising id.
    pub fn read(bytes: &[u8], system: &System, ids: &[(u64, Term)]) -> Result<Info, InputError> {
        let mut info = Info::default();
        for (number, line) in lines(&unpack(bytes)?) {
            let words: Vec<&str> = line.split_ascii_whitespace().collect();
            info.add(&words, system, ids).map_err(|cause| InputError::at(number, cause))?;
        }
        Ok(info)
    }

    fn add(&mut self, words: &[&str], system: &System, ids: &[(u64, Term)]) -> Result<(), String> {
        let bit = |word: &str| {
            let position = unsigned(word).and_then(|id: u64| ids.binary_search_by_key(&id, |node| node.0).ok());
            let term = position.map(|at| ids[at].1).filter(|&term| system.terms.width(term) == 1);
            term.ok_or_else(|| format!("{} is no 1-bit node of the model", quoted(word)))
        };
        match *words {
            [] => {}
            ["name", top, ..] => self.top = Some(top.into()),
            [edge @ ("posedge" | "negedge" | "event"), id, ..] => {
                self.clocks.push(Clock { term: bit(id)?, rises: edge != "negedge" });
            }
            ["bad", id, ref rest @ ..] => {
                // The name may be missing before the `;` of the source position.
                let name =
                    rest.iter().find(|&&word| word != ";").map_or_else(|| format!("node {id}"), |&name| name.into());
                self.assertions.push((name, bit(id)?));
            }
            // An assertion that is passed over would be a silent pass.
            [key, ..] => {
                return Err(format!(
                    "expected `name`, `posedge`, `negedge`, `event` or `bad` and a value, not {}",
                    quoted(key)
                ));
            }
        }
        Ok(())
    }
}
