//! From a file, however it was saved, to bytes and text.

use crate::error::InputError;
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The largest input, after unpacking.
pub const MAX_BYTES: u64 = 1 << 30;
/// Deflate cannot expand by more than this.
const MAX_RATIO: u64 = 1032;

fn too_large() -> InputError {
    InputError::whole(format!("the input is past the limit of {} MiB", MAX_BYTES >> 20))
}

pub fn read_file(path: &Path) -> Result<Vec<u8>, InputError> {
    let file = File::open(path).map_err(|error| InputError::whole(format!("cannot open it: {error}")))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_BYTES) {
        return Err(too_large());
    }
    read_all(file)
}

pub fn read_all(source: impl Read) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    let outcome = source.take(MAX_BYTES + 1).read_to_end(&mut bytes);
    outcome.map_err(|error| InputError::whole(format!("cannot read it: {error}")))?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Undoes gzip, a byte-order mark, UTF-16 and UTF-32.
pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, InputError> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let unpacked = gunzip(bytes)?;
        return Ok(narrow(&unpacked)?.into_owned().into());
    }
    narrow(bytes)
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, InputError> {
    let damaged = |error| InputError::whole(format!("the gzip data is damaged or cut off: {error}"));
    let decoder = || MultiGzDecoder::new(bytes).take(MAX_BYTES + 1);
    // What could pass the limit is measured first, so that refusing it takes no memory.
    if bytes.len() as u64 * MAX_RATIO > MAX_BYTES
        && io::copy(&mut decoder(), &mut io::sink()).map_err(damaged)? > MAX_BYTES
    {
        return Err(too_large());
    }
    let mut unpacked = Vec::new();
    decoder().read_to_end(&mut unpacked).map_err(damaged)?;
    Ok(unpacked)
}

/// Every format starts with ASCII, so wide text shows by its zero bytes even without a mark.
fn narrow(bytes: &[u8]) -> Result<Cow<'_, [u8]>, InputError> {
    let (size, big_endian) = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => return Ok(rest.into()),
        [0xff, 0xfe, 0, 0, ..] | [1..0x7f, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..0x7f, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..0x7f, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..0x7f, ..] => (2, true),
        _ => return Ok(bytes.into()),
    };
    if !bytes.len().is_multiple_of(size) {
        return Err(InputError::whole(format!("the UTF-{} text is cut off inside a character", 8 * size)));
    }
    let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    let unit =
        |bytes: &[u8]| if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) };
    let units = bytes.chunks(size).map(unit);
    let text: String = match size {
        2 => String::from_utf16_lossy(&units.map(|unit| unit as u16).collect::<Vec<_>>()),
        _ => units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect(),
    };
    Ok(text.trim_start_matches('\u{feff}').as_bytes().to_vec().into())
}

/// UTF-8, or else Latin-1. Only names and comments can be other than ASCII, so no result depends on the guess.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(|&byte| char::from(byte)).collect(), Cow::from)
}

/// The lines with their numbers. A line ends at LF, CRLF or CR.
pub(crate) fn lines(bytes: &[u8]) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    let ended = bytes.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
    (1..).zip(ended.flat_map(|line| line.split(|&byte| byte == b'\r')).map(decode))
}

/// A number of decimal digits alone.
pub(crate) fn unsigned<T: std::str::FromStr>(word: &str) -> Option<T> {
    word.parse().ok().filter(|_| !word.starts_with('+'))
}
