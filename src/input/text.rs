//! Decodes text as editors and spreadsheets save it.

use super::InputError;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;

/// Reads UTF-8 or UTF-16, with or without a mark, or else Windows-1252. Lines end in `\n`.
pub fn read_text(path: &Path) -> Result<String, InputError> {
    crate::files::protect_input(path);
    let bytes = std::fs::read(path).map_err(|error| {
        InputError::new(path, format!("cannot be read: {error}"), "give the path of a readable file")
    })?;
    decode_file(path, &bytes)
}

pub(super) fn decode_file(path: &Path, bytes: &[u8]) -> Result<String, InputError> {
    decode(bytes)
        .ok_or_else(|| InputError::new(path, "is not valid text in the encoding it declares", "save it again as UTF-8"))
}

fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?;
    // DOS tools end a file with Ctrl-Z and pad it with NULs.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    Some(composed(text.replace("\r\n", "\n").replace('\r', "\n")))
}

/// Joins the Western accents that macOS and PDFs keep apart from their letters, so that names match.
pub(super) fn composed(text: String) -> String {
    const ACCENTS: [(char, &str, &str); 7] = [
        ('\u{300}', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
        ('\u{301}', "aeiouyAEIOUY", "áéíóúýÁÉÍÓÚÝ"),
        ('\u{302}', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
        ('\u{303}', "anoANO", "ãñõÃÑÕ"),
        ('\u{308}', "aeiouyAEIOU", "äëïöüÿÄËÏÖÜ"),
        ('\u{30a}', "aA", "åÅ"),
        ('\u{327}', "cC", "çÇ"),
    ];
    if text.is_ascii() {
        return text;
    }
    ACCENTS.into_iter().fold(text, |text, (accent, letters, joined)| {
        if !text.contains(accent) {
            return text;
        }
        letters
            .chars()
            .zip(joined.chars())
            .fold(text, |text, (letter, joined)| text.replace(&format!("{letter}{accent}"), &joined.to_string()))
    })
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [first, 0, _, 0, ..] if *first != 0 => UTF_16LE,
        [0, first, 0, _, ..] if *first != 0 => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let text = "name: São\r\nx: 1\r\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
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
}
