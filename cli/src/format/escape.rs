//! File names, made safe for one line of a check file or for a terminal.

use std::borrow::Cow;

/// Which bytes of a name are replaced by backslash escapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escaping {
    Nothing,
    /// Backslash, line feed and carriage return, as in GNU coreutils.
    LineBreaks,
    /// Those, and as `\xNN` whatever else could steer a terminal.
    Controls,
}

/// The result is borrowed exactly when nothing had to be escaped.
pub fn escape(name: &[u8], escaping: Escaping) -> Cow<'_, [u8]> {
    // With no early exit, the loop is vectorised.
    let is_plain = |&byte: &u8| matches!(byte, b' '..=b'~') & (byte != b'\\');
    if escaping == Escaping::Nothing || name.iter().fold(true, |all, byte| all & is_plain(byte)) {
        return Cow::Borrowed(name);
    }
    let mut escaped = Vec::new();
    let push = |escaped: &mut Vec<u8>, bytes: &[u8], unprintable: bool| match bytes {
        b"\\" => escaped.extend(br"\\"),
        b"\n" => escaped.extend(br"\n"),
        b"\r" => escaped.extend(br"\r"),
        _ if unprintable && escaping == Escaping::Controls => {
            escaped.extend(bytes.iter().flat_map(|byte| format!(r"\x{byte:02x}").into_bytes()));
        }
        _ => escaped.extend(bytes),
    };
    for chunk in name.utf8_chunks() {
        for character in chunk.valid().chars() {
            let mut bytes = [0; 4];
            push(&mut escaped, character.encode_utf8(&mut bytes).as_bytes(), steers(character));
        }
        push(&mut escaped, chunk.invalid(), true);
    }
    if escaped == name { Cow::Borrowed(name) } else { Cow::Owned(escaped) }
}

/// Control characters, and the separators and overrides that rearrange the text around them.
pub fn steers(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Undoes [`escape`]. `None` if a backslash starts no escape.
pub fn unescape(escaped: &[u8]) -> Option<Vec<u8>> {
    let mut name = Vec::with_capacity(escaped.len());
    let mut bytes = escaped.iter().copied();
    while let Some(byte) = bytes.next() {
        if byte != b'\\' {
            name.push(byte);
            continue;
        }
        name.push(match bytes.next()? {
            b'\\' => b'\\',
            b'n' => b'\n',
            b'r' => b'\r',
            b'x' => {
                let mut digit = || char::from(bytes.next()?).to_digit(16);
                (digit()? << 4 | digit()?) as u8
            }
            _ => return None,
        });
    }
    Some(name)
}
