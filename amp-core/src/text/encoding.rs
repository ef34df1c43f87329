//! From the bytes of a file to its text.

/// Windows-1252 is Latin-1 but for these, from 0x80 on.
const WINDOWS: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every kind of
/// line end becomes `\n`. What is not text gives nothing.
pub(crate) fn decode(bytes: Vec<u8>) -> Option<String> {
    let text = match bytes[..] {
        [0xef, 0xbb, 0xbf, ref rest @ ..] => str::from_utf8(rest).ok()?.to_owned(),
        [0xff, 0xfe, ref rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, ref rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).unwrap_or_else(|error| windows(error.as_bytes())),
    };
    if text.contains('\0') {
        None
    } else if text.contains('\r') {
        Some(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        Some(text)
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    let letters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
    letters.map(Result::ok).collect()
}

fn windows(bytes: &[u8]) -> String {
    let letter = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    bytes.iter().map(letter).collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn each_encoding_gives_the_same_text() {
        let text = "a€ Žé Ÿ\n1\n2";
        let saved = "a€ Žé Ÿ\r\n1\r2";
        for saved in [saved.to_owned(), format!("\u{feff}{saved}")] {
            let units = || saved.encode_utf16();
            for bytes in [
                saved.clone().into_bytes(),
                units().flat_map(u16::to_le_bytes).collect(),
                units().flat_map(u16::to_be_bytes).collect(),
            ] {
                assert_eq!(decode(bytes).as_deref(), Some(text));
            }
        }
        let windows = b"a\x80 \x8e\xe9 \x9f\r\n1\r2";
        assert_eq!(decode(windows.to_vec()).as_deref(), Some(text));
    }

    #[test]
    fn what_is_not_text_is_refused() {
        for bytes in [
            &b"ab\0c"[..],
            b"\xff\xfea",
            b"\xff\xfe\0\xd8",
            b"\xef\xbb\xbf\xe9",
        ] {
            assert_eq!(decode(bytes.to_vec()), None);
        }
    }
}
