//! From the bytes of a file to its text.

/// Windows-1252 is Latin-1 but for these, from 0x80 on.
const WINDOWS: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every kind of
/// line end becomes `\n`. What is not text gives nothing.
pub(crate) fn decode(bytes: Vec<u8>) -> Option<String> {
    decode_with(bytes, |_| None).ok()
}

/// As [`decode`], but text that only looks like Windows-1252 is refused too. The error is the line
/// of the first flaw, counted from 1.
pub(crate) fn decode_cleanly(bytes: Vec<u8>) -> Result<String, usize> {
    decode_with(bytes, first_flaw)
}

fn decode_with(bytes: Vec<u8>, flaw: fn(&[u8]) -> Option<usize>) -> Result<String, usize> {
    let text = match bytes[..] {
        [0xef, 0xbb, 0xbf, ref rest @ ..] => str::from_utf8(rest)
            .map_err(|error| line_after(&rest[..error.valid_up_to()]))?
            .to_owned(),
        [0xff, 0xfe, ref rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, ref rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).or_else(|error| {
            let bytes = error.as_bytes();
            flaw(bytes).map_or_else(|| Ok(windows(bytes)), |at| Err(line_after(&bytes[..at])))
        })?,
    };
    if let Some(at) = text.find('\0') {
        Err(line_after(&text.as_bytes()[..at]))
    } else if text.contains('\r') {
        Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        Ok(text)
    }
}

fn line_after(text: &[u8]) -> usize {
    let count = |end: u8| text.iter().filter(|&&byte| byte == end).count();
    1 + count(b'\n').max(count(b'\r'))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, usize> {
    let ((pairs, odd), mut text) = (bytes.as_chunks(), String::new());
    for letter in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(letter.map_err(|_| line_after(text.as_bytes()))?);
    }
    match odd {
        [] => Ok(text),
        _ => Err(line_after(text.as_bytes())),
    }
}

/// Where bytes that are not UTF-8 show that they are not Windows-1252 either.
fn first_flaw(bytes: &[u8]) -> Option<usize> {
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        // Part is UTF-8, so two encodings are mixed.
        return bytes.utf8_chunks().next().map(|chunk| chunk.valid().len());
    }
    let is_letter = |at: usize| {
        bytes
            .get(at)
            .is_some_and(|&byte| letter(byte).is_alphabetic())
    };
    (0..bytes.len())
        .filter(|&at| !bytes[at].is_ascii())
        .find(|&at| {
            let sign = letter(bytes[at]);
            // Other code pages turn into signs within words, or into words without a plain letter.
            let splits_word = !sign.is_alphabetic()
                && !"’‘–—·´×°®™…€\u{a0}\u{ad}".contains(sign)
                && at > 0
                && is_letter(at - 1)
                && is_letter(at + 1);
            let starts_run = bytes.get(at..at + 4).is_some_and(|run| {
                run.iter().all(|byte| !byte.is_ascii()) && run.iter().any(|&byte| byte != run[0])
            });
            sign.is_control() || splits_word || starts_run
        })
}

fn letter(byte: u8) -> char {
    match byte {
        0x80..0xa0 => WINDOWS[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

fn windows(bytes: &[u8]) -> String {
    bytes.iter().copied().map(letter).collect()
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
