//! Bit-vectors of any width.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, PowerOfTwo};
use std::fmt;

/// A bit-vector. Values of up to 128 bits do not allocate. Values of one width are ordered as unsigned numbers.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bv {
    width: u32,
    /// Always below 2^width.
    number: UBig,
}

impl Bv {
    fn wrap(width: u32, mut number: UBig) -> Bv {
        number.clear_high_bits(width as usize);
        Bv { width, number }
    }

    /// The low `width` bits of `number`.
    pub fn new(width: u32, number: u64) -> Bv {
        Bv::wrap(width, number.into())
    }

    /// Every bit 0.
    pub fn zero(width: u32) -> Bv {
        Bv { width, number: UBig::ZERO }
    }

    /// Every bit 1.
    pub fn ones(width: u32) -> Bv {
        Bv { width, number: UBig::ones(width as usize) }
    }

    /// The low `width` bits of a number given by its bytes, least significant first.
    pub fn from_le_bytes(width: u32, bytes: &[u8]) -> Bv {
        Bv::wrap(width, UBig::from_le_bytes(bytes))
    }

    /// The number's bytes, least significant first, without leading zeros.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.number.to_le_bytes().into()
    }

    /// Reads digits in base 2, 10 or 16. `None` if there are none, if one is invalid or if the number does not fit.
    pub fn parse(width: u32, digits: &str, radix: u32) -> Option<Bv> {
        if !matches!(radix, 2 | 10 | 16) || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        // A number that fits has no more digits than bits, and converting a huge one would take long.
        if digits.trim_start_matches('0').len() > width as usize {
            return None;
        }
        let number = UBig::from_str_radix(digits, radix).ok()?;
        (number.bit_len() <= width as usize).then_some(Bv { width, number })
    }

    /// The number of bits.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// One bit; bit 0 is the least significant.
    pub fn bit(&self, index: u32) -> bool {
        self.number.bit(index as usize)
    }

    /// The unsigned value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.number).ok()
    }

    /// Whether every bit is 0.
    pub fn is_zero(&self) -> bool {
        self.number.is_zero()
    }

    /// The two's complement.
    pub fn negated(&self) -> Bv {
        Bv::zero(self.width).sub(self)
    }

    /// The same number at another width, cut or padded with zeros.
    pub fn resize(&self, width: u32) -> Bv {
        Bv::wrap(width, self.number.clone())
    }
}

/// What the other wordbmc crates need beyond the public interface.
#[doc(hidden)]
#[allow(clippy::should_implement_trait, reason = "the operators have their BTOR2 names")]
impl Bv {
    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Bv {
        let mut value = Bv::zero(0);
        for bit in bits {
            if bit {
                value.number.set_bit(value.width as usize);
            }
            value.width += 1;
        }
        value
    }

    pub fn random(width: u32, rng: &mut fastrand::Rng) -> Bv {
        let mut bytes = vec![0; width.div_ceil(8) as usize];
        rng.fill(&mut bytes);
        Bv::from_le_bytes(width, &bytes)
    }

    pub fn power_of_two(width: u32, exponent: u32) -> Bv {
        Bv::wrap(width, UBig::ONE << exponent as usize)
    }

    pub fn is_one(&self) -> bool {
        self.number.is_one()
    }

    pub fn is_ones(&self) -> bool {
        self.number.count_ones() == self.width as usize
    }

    pub fn is_negative(&self) -> bool {
        self.bit(self.width - 1)
    }

    pub fn count_ones(&self) -> u32 {
        self.number.count_ones() as u32
    }

    /// The number of bits up to the highest 1.
    pub fn significant_bits(&self) -> u32 {
        self.number.bit_len() as u32
    }

    pub fn trailing_zeros(&self) -> u32 {
        self.number.trailing_zeros().map_or(self.width, |zeros| zeros as u32)
    }

    pub fn log2(&self) -> Option<u32> {
        self.number.is_power_of_two().then(|| self.trailing_zeros())
    }

    /// The value as a shift distance, which saturates at the width.
    pub fn distance(&self) -> u32 {
        self.to_u64().map_or(self.width, |n| n.min(self.width.into()) as u32)
    }

    pub fn not(&self) -> Bv {
        self.xor(&Bv::ones(self.width))
    }

    pub fn and(&self, other: &Bv) -> Bv {
        Bv { width: self.width, number: &self.number & &other.number }
    }

    pub fn or(&self, other: &Bv) -> Bv {
        Bv { width: self.width, number: &self.number | &other.number }
    }

    pub fn xor(&self, other: &Bv) -> Bv {
        Bv { width: self.width, number: &self.number ^ &other.number }
    }

    pub fn add(&self, other: &Bv) -> Bv {
        Bv::wrap(self.width, &self.number + &other.number)
    }

    pub fn sub(&self, other: &Bv) -> Bv {
        if self.number >= other.number {
            return Bv { width: self.width, number: &self.number - &other.number };
        }
        let mut borrowed = self.number.clone();
        borrowed.set_bit(self.width as usize);
        Bv { width: self.width, number: borrowed - &other.number }
    }

    pub fn mul(&self, other: &Bv) -> Bv {
        Bv::wrap(self.width, &self.number * &other.number)
    }

    pub fn udiv(&self, other: &Bv) -> Bv {
        if other.is_zero() { Bv::ones(self.width) } else { Bv::wrap(self.width, &self.number / &other.number) }
    }

    pub fn urem(&self, other: &Bv) -> Bv {
        if other.is_zero() { self.clone() } else { Bv::wrap(self.width, &self.number % &other.number) }
    }

    /// The multiplicative inverse of an odd value, by Newton's iteration: each step doubles the correct bits.
    pub fn inverse(&self) -> Bv {
        debug_assert!(self.bit(0));
        let mut inverse = self.clone();
        while !self.mul(&inverse).is_one() {
            inverse = inverse.mul(&Bv::new(self.width, 2).sub(&self.mul(&inverse)));
        }
        inverse
    }

    pub fn shl(&self, by: u32) -> Bv {
        Bv::wrap(self.width, &self.number << by as usize)
    }

    pub fn lshr(&self, by: u32) -> Bv {
        Bv { width: self.width, number: &self.number >> by as usize }
    }

    /// Bits `low..=high`.
    pub fn extract(&self, high: u32, low: u32) -> Bv {
        Bv::wrap(high - low + 1, &self.number >> low as usize)
    }

    pub fn concat(&self, low: &Bv) -> Bv {
        Bv { width: self.width + low.width, number: (&self.number << low.width as usize) | &low.number }
    }

    pub fn sign_extend(&self, by: u32) -> Bv {
        if self.is_negative() { Bv::ones(by).concat(self) } else { self.resize(self.width + by) }
    }
}

impl From<bool> for Bv {
    fn from(bit: bool) -> Bv {
        Bv { width: 1, number: u8::from(bit).into() }
    }
}

/// The unsigned value in decimal.
impl fmt::Display for Bv {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.number)
    }
}

/// Every bit, most significant first.
impl fmt::Binary for Bv {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits: String = (0..self.width).rev().map(|i| if self.bit(i) { '1' } else { '0' }).collect();
        f.write_str(&digits)
    }
}

/// The unsigned value in hexadecimal, without leading zeros.
impl fmt::LowerHex for Bv {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:x}", self.number)
    }
}

impl fmt::Debug for Bv {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}'h{self:x}", self.width)
    }
}
