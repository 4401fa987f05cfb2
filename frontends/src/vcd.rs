//! Waveforms, written frame by frame. A dot in a name starts a scope.

use crate::names;
use rustc_hash::FxHashSet;
use std::io::{self, Write};
use vcd::{IdCode, ReferenceIndex, TimescaleUnit, Value, VarType, Writer};
use wordbmc_terms::Bv;

/// The time from one frame to the next, in nanoseconds.
const PERIOD: u64 = 10;

pub struct Column {
    pub scopes: Vec<String>,
    pub name: String,
    pub width: u32,
    /// For a clock: its value in the first half of every frame.
    pub clock: Option<bool>,
}

impl Column {
    pub fn hierarchical(root: &str, name: &str, width: u32) -> Column {
        // Dots in the names that Yosys makes up belong to file names and positions.
        let is_made_up = name.contains(['$', ':']);
        let name = &if is_made_up { plain_identifier(name) } else { name.into() };
        let is_path = !name.split('.').any(str::is_empty);
        let (path, leaf) = name.rsplit_once('.').filter(|_| is_path).unwrap_or(("", name));
        let scopes = [root].into_iter().chain(path.split('.').filter(|scope| !scope.is_empty()));
        Column { scopes: scopes.map(String::from).collect(), name: leaf.into(), width, clock: None }
    }
}

/// A name with only the letters, digits and `_` that every reader takes.
pub fn plain_identifier(name: &str) -> String {
    let word = names::word(name).replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    if word.starts_with(|letter: char| letter.is_ascii_digit()) { format!("_{word}") } else { word }
}

/// A word that no reader takes for a keyword or a bit range.
fn identifier(name: &str) -> String {
    let word = names::word(name).replace('$', "_");
    if word.is_empty() || word.starts_with('[') { format!("_{word}") } else { word }
}

pub struct Waveform<'a> {
    writer: Writer<&'a mut dyn Write>,
    /// By column: its code and its last value.
    columns: Vec<(IdCode, Option<Bv>)>,
    /// Each clock's code, and its value in the first half of every frame.
    clocks: Vec<(IdCode, bool)>,
    frames: u64,
}

impl<'a> Waveform<'a> {
    pub fn begin(out: &'a mut dyn Write, columns: &[Column]) -> io::Result<Waveform<'a>> {
        let mut writer = Writer::new(out);
        writer.version("wordbmc")?;
        writer.timescale(1, TimescaleUnit::NS)?;
        let scopes = |column: &Column| column.scopes.iter().map(|scope| identifier(scope)).collect();
        let mut order: Vec<(Vec<String>, usize)> = columns.iter().map(scopes).zip(0..).collect();
        order.sort();
        let mut codes = vec![IdCode::FIRST; columns.len()];
        let mut open = &[][..];
        let mut taken = FxHashSet::default();
        for (scopes, position) in &order {
            let common = open.iter().zip(scopes).take_while(|(a, b)| a == b).count();
            (common..open.len()).try_for_each(|_| writer.upscope())?;
            scopes[common..].iter().try_for_each(|scope| writer.add_module(scope))?;
            open = scopes;
            let mut name = identifier(&columns[*position].name);
            while !taken.insert((scopes, name.clone())) {
                name = format!("{name}_{position}");
            }
            let width = columns[*position].width;
            // Without a range of its own, a reader takes the index of `cells[1]` for that of a bit.
            let range = name.ends_with(']').then(|| ReferenceIndex::Range(width as i32 - 1, 0));
            codes[*position] = writer.add_var(VarType::Wire, width, &name, range)?;
        }
        open.iter().try_for_each(|_| writer.upscope())?;
        writer.enddefinitions()?;
        let clocks = columns.iter().zip(&codes).filter_map(|(column, &code)| Some((code, column.clock?))).collect();
        Ok(Waveform { writer, columns: codes.into_iter().map(|code| (code, None)).collect(), clocks, frames: 0 })
    }

    /// Takes the position and the value of each column that may have changed. Clocks need none.
    pub fn frame(&mut self, values: impl IntoIterator<Item = (usize, Bv)>) -> io::Result<()> {
        self.writer.timestamp(self.frames * PERIOD)?;
        self.clocks.iter().try_for_each(|&(code, level)| self.writer.change_scalar(code, level))?;
        for (position, value) in values {
            let (code, last) = &mut self.columns[position];
            match value.width() {
                _ if last.as_ref() == Some(&value) => {}
                1 => self.writer.change_scalar(*code, value.bit(0))?,
                width => self.writer.change_vector(*code, (0..width).rev().map(|bit| Value::from(value.bit(bit))))?,
            }
            *last = Some(value);
        }
        if !self.clocks.is_empty() {
            self.writer.timestamp(self.frames * PERIOD + PERIOD / 2)?;
        }
        self.clocks.iter().try_for_each(|&(code, level)| self.writer.change_scalar(code, !level))?;
        self.frames += 1;
        Ok(())
    }

    /// Gives the last frame its length.
    pub fn end(mut self) -> io::Result<()> {
        self.writer.timestamp(self.frames * PERIOD)
    }
}
