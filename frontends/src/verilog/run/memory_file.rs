//! `$readmemh` and `$readmemb`.

use super::Runner;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::memories::Addressing;
use crate::verilog::text::{self, Comments};
use crate::verilog::tree::{At, Load, VariableId};
use crate::{InputError, quoted};
use std::path::{Path, PathBuf};

const HEXADECIMAL_BITS: usize = 4;

impl<'a> Runner<'_, 'a> {
    pub(super) fn load(&mut self, load: &'a Load, at: At) -> Outcome<()> {
        let is_array = |&variable: &VariableId| !self.tree.dimensions(self.tree[variable].data_type).0.is_empty();
        let Some(memory) = load.memory.as_variable().filter(is_array) else {
            return self.refuse(at, "a file can be loaded only into a whole unpacked array");
        };
        self.circuit.signal(self.draft, memory)?;
        let addressing = Addressing::of(self.tree, memory);
        let mut cursor = self.cursor(load, &addressing, at)?;
        let path = self.find(&load.file, at)?;
        let name = path.display().to_string();
        let text =
            text::read(&self.circuit.sources.folder.join(&path)).map_err(|error| Fault::in_file(&name, error))?;
        let words = text::words(&text, Comments::Verilog).map_err(|error| Fault::in_file(&name, error))?;
        for (line, word) in words {
            let wrong = |cause: String| Fault::in_file(&name, InputError::at(line, cause));
            if let Some(address) = word.strip_prefix('@') {
                cursor.go_to(address).map_err(wrong)?;
            } else if let Some(indices) = cursor.advance(&addressing) {
                let digits = bits_of(&word, load.is_hexadecimal, addressing.word_width as usize).map_err(wrong)?;
                let value = self.constant(&digits);
                self.write_word(memory, &addressing, &indices, value, true)?;
            }
        }
        Ok(())
    }

    /// In the working folder, as simulators have it, or else beside the source.
    fn find(&self, file: &str, at: At) -> Outcome<PathBuf> {
        let beside = Path::new(&self.tree.files[self.tree[at].file]).with_file_name(file);
        let found =
            [PathBuf::from(file), beside].into_iter().find(|path| self.circuit.sources.folder.join(path).is_file());
        found.map_or_else(|| self.refuse(at, format!("there is no file `{file}`, here or beside the source")), Ok)
    }

    fn cursor(&mut self, load: &'a Load, addressing: &Addressing, at: At) -> Outcome<Cursor> {
        let bounds = addressing.dimensions[0].bounds;
        let mut ends = [bounds.lowest(), bounds.highest()];
        for (end, given) in ends.iter_mut().zip(&load.addresses) {
            match self.index(given)?.constant(self.draft) {
                Some(address) if (bounds.lowest()..=bounds.highest()).contains(&address) => *end = address,
                _ => return self.refuse(at, "the addresses to load must be constants within the memory"),
            }
        }
        Ok(Cursor { first: ends[0], last: ends[1], row: ends[0], column: 0 })
    }
}

/// The next word to load. A row is an element of the first dimension.
struct Cursor {
    first: i64,
    last: i64,
    row: i64,
    column: i64,
}

impl Cursor {
    fn has(&self, row: i64) -> bool {
        (self.first.min(self.last)..=self.first.max(self.last)).contains(&row)
    }

    fn go_to(&mut self, address: &str) -> Result<(), String> {
        let row = i64::from_str_radix(&address.replace('_', ""), 16).ok().filter(|&row| self.has(row));
        self.row = row.ok_or_else(|| format!("{} is no address in the range to load", quoted(address)))?;
        self.column = 0;
        Ok(())
    }

    /// `None` once the range is full.
    fn advance(&mut self, addressing: &Addressing) -> Option<Vec<i64>> {
        let mut indices = vec![Some(self.row).filter(|&row| self.has(row))?];
        let (mut rest, mut columns) = (self.column, 1);
        for dimension in addressing.dimensions[1..].iter().rev() {
            indices.insert(1, dimension.bounds.lowest() + rest % dimension.bounds.count());
            rest /= dimension.bounds.count();
            columns *= dimension.bounds.count();
        }
        self.column = (self.column + 1) % columns;
        if self.column == 0 {
            self.row += if self.first <= self.last { 1 } else { -1 };
        }
        Some(indices)
    }
}

/// A number of the file as so many binary digits.
fn bits_of(number: &str, is_hexadecimal: bool, width: usize) -> Result<String, String> {
    let (size, kind) = if is_hexadecimal { (HEXADECIMAL_BITS, "hexadecimal") } else { (1, "binary") };
    let mut bits = String::new();
    for digit in number.to_ascii_lowercase().replace('?', "z").chars().filter(|&digit| digit != '_') {
        match digit.to_digit(1 << size) {
            Some(value) => bits += &format!("{value:0size$b}"),
            None if "xz".contains(digit) => bits.extend(std::iter::repeat_n(digit, size)),
            None => return Err(format!("{} is no {kind} number", quoted(number))),
        }
    }
    let (excess, kept) = bits.split_at(bits.len().saturating_sub(width));
    if excess.contains('1') {
        return Err(format!("{} does not fit a word of {width} bits", quoted(number)));
    }
    let fill = kept.chars().next().filter(|&first| first != '1').unwrap_or('0');
    Ok(std::iter::repeat_n(fill, width - kept.len()).chain(kept.chars()).collect())
}
