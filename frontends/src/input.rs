//! From a file, however it was saved, to bytes and text.

use crate::error::InputError;
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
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

/// Undoes gzip, a byte-order mark and UTF-16.
pub fn unpack(bytes: &[u8]) -> Result<Vec<u8>, InputError> {
    let plain = if is_gzip(bytes) { read_all(as_utf8(&gunzip(bytes)?[..]))? } else { read_all(as_utf8(bytes))? };
    // No format has a zero byte this early.
    if plain.iter().take(size_of::<char>()).any(|&byte| byte == 0) {
        return Err(InputError::whole("this is UTF-32, UTF-16 without its mark, or no text; save it as UTF-8"));
    }
    Ok(plain)
}

/// The same for a pipe, which is read no further than it is asked for.
pub fn unpack_stream<'a>(mut source: impl BufRead + 'a) -> impl BufRead + 'a {
    let plain: Box<dyn Read> = match source.fill_buf().is_ok_and(is_gzip) {
        true => Box::new(MultiGzDecoder::new(source)),
        false => Box::new(source),
    };
    BufReader::new(as_utf8(plain))
}

fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// Without a mark the bytes stay as they are, as binary AIGER needs.
fn as_utf8(source: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source)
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

/// The lines with their numbers. A line ends at LF, CRLF or CR.
pub(crate) fn lines(bytes: &[u8]) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    let ended = bytes.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
    (1..).zip(ended.flat_map(|line| line.split(|&byte| byte == b'\r')).map(String::from_utf8_lossy))
}

/// A number of decimal digits alone.
pub(crate) fn unsigned<T: std::str::FromStr>(word: &str) -> Option<T> {
    word.parse().ok().filter(|_| !word.starts_with('+'))
}
