//! How the values of a class of words are written in fewer bits.

use rustc_hash::FxHashMap;
use wordbmc_terms::{ArrayValue, Bv, Value};

pub(super) enum Code {
    /// Some bits stand for all. `kept` are their places, and `stand_ins` has one of them for each wide bit.
    Bits { kept: Vec<u32>, stand_ins: Vec<u32> },
    /// Each value has a name of this many bits: itself, or for a large constant one that is listed here.
    Names { width: u32, wide: u32, constants: Vec<(Bv, Bv)> },
}

impl Code {
    /// For words whose bits all go the same way, where a failure needs up to `witnesses` bits that differ. Two bits
    /// are alike if every constant has the same value in both.
    pub fn of_bits(wide: u32, constants: &[&Bv], witnesses: u32) -> Code {
        let mut alike = FxHashMap::<Vec<bool>, Vec<u32>>::default();
        let mut kept = Vec::new();
        let mut stand_ins = Vec::new();
        for bit in 0..wide {
            let chosen = alike.entry(constants.iter().map(|constant| constant.bit(bit)).collect()).or_default();
            if (chosen.len() as u32) < witnesses.max(1) {
                chosen.push(kept.len() as u32);
                kept.push(bit);
            }
            stand_ins.push(chosen[chosen.len() - 1]);
        }
        Code::Bits { kept, stand_ins }
    }

    /// For words that are only moved and compared, of which one frame holds `words`. All of them and the constants
    /// must be able to differ (Bjesse, CAV 2008).
    pub fn of_names(wide: u32, constants: &[&Bv], words: u64) -> Option<Code> {
        let width = words.checked_add(constants.len() as u64)?.checked_next_power_of_two()?.ilog2().max(1);
        let is_taken = |name: &Bv| constants.iter().any(|constant| constant.to_u64() == name.to_u64());
        let spare = (0..1 << width).rev().map(|name| Bv::new(width, name)).filter(|name| !is_taken(name));
        let large = constants.iter().filter(|constant| constant.significant_bits() > width);
        Some(Code::Names { width, wide, constants: large.map(|&constant| constant.clone()).zip(spare).collect() })
    }

    pub fn width(&self) -> u32 {
        match self {
            Code::Bits { kept, .. } => kept.len() as u32,
            Code::Names { width, .. } => *width,
        }
    }

    /// The wide bits that the narrow ones are where this one is watched, in the place of the one that stands for it.
    pub fn watching(&self, bit: usize) -> Option<Vec<u32>> {
        let Code::Bits { kept, stand_ins } = self else { return None };
        let bit = bit.min(stand_ins.len() - 1);
        let mut bits = kept.clone();
        bits[stand_ins[bit] as usize] = bit as u32;
        Some(bits)
    }

    /// A constant of the class, in its few bits.
    pub fn narrow(&self, value: &Bv) -> Bv {
        match self {
            Code::Bits { kept, .. } => Bv::from_bits(kept.iter().map(|&bit| value.bit(bit))),
            Code::Names { width, constants, .. } => constants
                .iter()
                .find(|(wide, _)| wide == value)
                .map_or_else(|| value.resize(*width), |(_, name)| name.clone()),
        }
    }

    /// A wide value that is equal to the same others, and to the same constants, as the narrow one.
    pub fn widen(&self, value: &Value) -> Value {
        if let Some(array) = value.as_array() {
            let mut wide = ArrayValue::filled(array.index_width(), self.widen(array.fill()));
            array.cells().for_each(|(index, cell)| wide.write(index.clone(), self.widen(cell)));
            return Value::Array(wide);
        }
        let value = value.bits();
        Value::from(match self {
            Code::Bits { stand_ins, .. } => Bv::from_bits(stand_ins.iter().map(|&bit| value.bit(bit))),
            Code::Names { wide, constants, .. } => constants
                .iter()
                .find(|(_, name)| name == value)
                .map_or_else(|| value.resize(*wide), |(wide, _)| wide.clone()),
        })
    }
}
