//! Decodes text as editors and spreadsheets save it.

use super::InputError;
use super::file::{most_bytes, read_bytes, unpacked};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;
use unicode_normalization::UnicodeNormalization;

/// How much of a file's start shows what kind it is.
const SAMPLE: usize = 256;
/// Of gzip, xz, zstd, zip and bzip2 (at its usual block size).
const COMPRESSED: [&[u8]; 5] = [b"\x1f\x8b", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"PK\x03\x04", b"BZh91AY&SY"];

/// Reads UTF-8 or UTF-16, with or without a mark, or else Windows-1252. Lines end in `\n`.
pub fn read_text(path: &Path) -> Result<String, InputError> {
    read_text_within(path, most_bytes(path))
}

pub fn read_text_within(path: &Path, most_bytes: u64) -> Result<String, InputError> {
    decode_file(path, &unpacked(path, read_bytes(path, most_bytes)?, most_bytes)?)
}

pub(super) fn decode_file(path: &Path, bytes: &[u8]) -> Result<String, InputError> {
    if COMPRESSED.iter().any(|signature| bytes.starts_with(signature)) {
        let mend = "unpack it first; a workbook is named in a YAML file, as `demand: {table: book.xlsx}`";
        return Err(InputError::new(path, "is compressed, or a workbook", mend));
    }
    let is_text =
        |text: &String| 16 * text.bytes().take(SAMPLE).filter(|byte| *byte == 0).count() <= text.len().min(SAMPLE);
    let text = decode(bytes).filter(is_text).ok_or_else(|| {
        InputError::new(path, "is not text in UTF-8, UTF-16 or Windows-1252", "save it again as plain text in UTF-8")
    })?;
    if text.trim().is_empty() {
        return Err(InputError::empty(path));
    }
    Ok(text)
}

fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let text = match encoding == UTF_8 {
        true => std::str::from_utf8(bytes).map_or_else(|_| western(bytes).into(), Into::into),
        false => encoding.decode_without_bom_handling_and_without_replacement(bytes)?,
    };
    // DOS tools end a file with Ctrl-Z and pad it with NULs.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    Some(composed(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }))
}

/// Windows-1252, or UTF-8 into which an editor has put a few bytes of it.
fn western(bytes: &[u8]) -> String {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if sound < stray {
        return legacy(bytes).into_owned();
    }
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect()
}

/// Joins the accents that macOS and PDFs keep apart from their letters, so that names match.
pub fn composed(text: String) -> String {
    // Nothing below the first combining mark changes, and in UTF-8 that one starts with 0xCC.
    let is_settled = |text: &str| text.bytes().all(|byte| byte < 0xcc);
    if text.is_ascii() || is_settled(&text) {
        return text;
    }
    let mut joined = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        if is_settled(line) { joined.push_str(line) } else { joined.extend(line.nfc()) }
    }
    joined
}

/// In UTF-16 the spaces, digits and punctuation of any language have a zero byte, always on one side.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = bytes.as_chunks::<2>().0.iter().take(SAMPLE);
    let count = |zero: usize| units.clone().filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0).count();
    let leads = |more: usize, fewer: usize| more > 1 && more > 2 * fewer && more * 16 >= units.len();
    match (count(1), count(0)) {
        (little, big) if leads(little, big) => UTF_16LE,
        (little, big) if leads(big, little) => UTF_16BE,
        _ => UTF_8,
    }
}

#[cfg(test)]
mod tests {
    use super::{composed, decode, decode_file};

    fn utf16(text: &str) -> [Vec<u8>; 2] {
        [u16::to_le_bytes, u16::to_be_bytes].map(|order| text.encode_utf16().flat_map(order).collect())
    }

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let text = "name: São\r\nx: 1\r\n";
        let [little, big] = utf16(text);
        let saved = [
            text.as_bytes().to_vec(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            big,
            text.replace('ã', "a\u{303}").into_bytes(),
            b"name: S\xe3o\rx: 1\r\x1a\0\0".to_vec(),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).as_deref(), Some("name: São\nx: 1\n"));
        }
    }

    #[test]
    fn unmarked_utf16_may_start_in_any_script() {
        let text = "#一—план\nx: 1\n";
        assert_eq!(utf16(text).map(|bytes| decode(&bytes).unwrap()), [text; 2]);
    }

    #[test]
    fn a_stray_windows_byte_leaves_the_rest_of_utf8_alone() {
        assert_eq!(decode(&["São Tomé ".as_bytes(), b"caf\xe9"].concat()).unwrap(), "São Tomé café");
    }

    #[test]
    fn the_accents_of_any_language_are_joined() {
        assert_eq!(
            composed("Plzen\u{30c}\nx\nHa\u{300} No\u{323}\u{302}i \u{30ab}\u{3099}".to_owned()),
            "Plzeň\nx\nHà Nội ガ"
        );
    }

    #[test]
    fn what_is_no_text_is_called_by_its_name() {
        let files: [(&[u8], &str); 4] = [
            (b"\xef\xbb\xbf \r\n", "is empty"),
            (b"\x1f\x8b\x08\0", "is compressed"),
            (b"\xff\xfe\0\0a\0\0\0b\0\0\0", "is not text"),
            (b"\xff\xfea\0b", "is not text"),
        ];
        for (bytes, cause) in files {
            assert!(decode_file("a".as_ref(), bytes).unwrap_err().to_string().contains(cause), "{cause}");
        }
    }
}
