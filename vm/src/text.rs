//! Bytes to text, however an editor saved them, and errors that name a place in that text.

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {cause}")]
pub struct TextError {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// What is wrong there.
    pub cause: String,
}

impl TextError {
    /// An error at a byte offset of `text`.
    pub fn at(text: &str, offset: usize, cause: impl Into<String>) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Self {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            cause: cause.into(),
        }
    }
}

/// Whether a character shows as nothing: any kind of space, or a mark of no width.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Decodes UTF-8, UTF-16 or UTF-32, drops a byte-order mark, and ends every line with `\n` alone.
///
/// A legacy code page cannot be told from its neighbours, so it is refused at its first byte
/// outside ASCII.
pub fn decode_text(bytes: &[u8]) -> Result<String, TextError> {
    let (text, fault) = match *bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes),
        // Without a mark, the zero half of an ASCII character gives UTF-16 and its order away.
        _ => match bytes.iter().take(256).position(|&byte| byte == 0) {
            Some(zero) if bytes.len().is_multiple_of(2) && !has_stray_zeros(bytes) => {
                utf16(bytes, if zero % 2 == 1 { u16::from_le_bytes } else { u16::from_be_bytes })
            }
            _ => utf8(bytes),
        },
    };
    let text = plain_lines(text);
    if let Some(offset) = text.find('\0') {
        return Err(TextError::at(&text, offset, "a zero byte: this is binary data, not text"));
    }
    match fault {
        Some(cause) => Err(TextError::at(&text, text.len(), cause)),
        None => Ok(text),
    }
}

/// Whether the bytes are UTF-8 text but for a few zeros, which as UTF-16 would be another text.
fn has_stray_zeros(bytes: &[u8]) -> bool {
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    let has_controls = bytes.iter().any(|byte| (1..b'\t').contains(byte));
    8 * zeros < bytes.len() && !has_controls && str::from_utf8(bytes).is_ok()
}

/// The text up to the first fault, and that fault.
type Decoded = (String, Option<&'static str>);

fn utf8(bytes: &[u8]) -> Decoded {
    const FAULT: &str = "not UTF-8, perhaps a legacy code page such as Windows-1252: \
                         save the file as UTF-8";
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    (valid.to_owned(), (valid.len() < bytes.len()).then_some(FAULT))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    until_fault(characters, rest, "broken UTF-16: save the file as UTF-8")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().copied().map(unit).map(char::from_u32);
    until_fault(characters, rest, "broken UTF-32: save the file as UTF-8")
}

fn until_fault(
    characters: impl Iterator<Item = Option<char>>,
    rest: &[u8],
    fault: &'static str,
) -> Decoded {
    let mut broken = !rest.is_empty();
    let text = characters.inspect(|read| broken |= read.is_none()).map_while(|read| read).collect();
    (text, broken.then_some(fault))
}

fn plain_lines(mut text: String) -> String {
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if text.contains('\r') {
        // A file that went through two conversions ends its lines with CR CR LF.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}
