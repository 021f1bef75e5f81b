//! Bytes to text, however they were saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

pub(super) fn decode(mut bytes: Vec<u8>) -> Result<String, String> {
    if bytes.starts_with(&GZIP_MARK) {
        bytes = unzip(&bytes).map_err(|error| format!("the gzip data is damaged or cut off ({error})"))?;
    }
    let text = match (Encoding::for_bom(&bytes).map(|(encoding, _)| encoding), &bytes[..]) {
        (_, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) => return Err("it is UTF-32; save it as UTF-8".to_owned()),
        (Some(encoding), _) if encoding != UTF_8 => decode_utf16(encoding, &bytes)?,
        (None, [1..=255, 0, ..]) => decode_utf16(UTF_16LE, &bytes)?,
        (None, [0, 1..=255, ..]) => decode_utf16(UTF_16BE, &bytes)?,
        _ => String::from_utf8(bytes).unwrap_or_else(|error| decode_mixed(error.as_bytes())),
    };
    let text = if let Some(rest) = text.strip_prefix('\u{feff}') { rest.to_owned() } else { text };
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// Member after member. Tapes and block devices pad the last with zeros.
fn unzip(mut rest: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut plain = Vec::new();
    while rest.iter().any(|&byte| byte != 0) {
        flate2::bufread::GzDecoder::new(&mut rest).read_to_end(&mut plain)?;
    }
    Ok(plain)
}

/// Where in `raw` the character begins that is at `offset` in its decoded `text`. Packed files count as unpacked.
pub(super) fn raw_offset(raw: &[u8], text: &str, offset: usize) -> usize {
    let unpacked = if raw.starts_with(&GZIP_MARK) { unzip(raw).ok() } else { None };
    let raw = unpacked.as_deref().unwrap_or(raw);
    let (encoding, mut at) = Encoding::for_bom(raw).unwrap_or(match raw {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let line_break: &[u8] = match encoding {
        _ if encoding == UTF_16LE => b"\r\0\n\0",
        _ if encoding == UTF_16BE => b"\0\r\0\n",
        _ => b"\r\n",
    };
    for character in text[..offset].chars() {
        let rest = raw.get(at..).unwrap_or_default();
        at += match character {
            '\n' if rest.starts_with(line_break) => line_break.len(),
            _ if encoding != UTF_8 => 2 * character.len_utf16(),
            _ if rest.starts_with(character.encode_utf8(&mut [0; 4]).as_bytes()) => character.len_utf8(),
            _ => 1,
        };
    }
    at
}

fn decode_utf16(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, String> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or_else(|| "it starts as UTF-16, but is damaged or is not text".to_owned())
}

/// Line by line, so that one comment pasted from an old editor does not garble the UTF-8 around it.
fn decode_mixed(bytes: &[u8]) -> String {
    let decode_line = |line| match std::str::from_utf8(line) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    };
    bytes.split_inclusive(|&byte| byte == b'\n').map(decode_line).collect()
}
