//! A file as bytes, and the text in it.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde::{Deserialize, Serialize};

/// What the name of the user's own sheet ends in when it is written again.
pub(crate) const UPDATED: &str = "-updated";

/// A file's name without its ending.
pub(crate) fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// One file that the user gave.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct InputFile {
    /// Its name without the folder, as messages show it.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

impl InputFile {
    /// A file with this name and content.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    pub(crate) fn is_settings(&self) -> bool {
        self.name.to_lowercase().ends_with(".toml")
    }

    pub(crate) fn is_xml(&self) -> bool {
        self.head().trim_start().starts_with('<')
    }

    /// Its first lines, well enough to tell what kind of file it is.
    pub(crate) fn head(&self) -> Cow<'_, str> {
        self.evident_encoding().unwrap_or(UTF_8).decode(&self.bytes[..self.bytes.len().min(1024)]).0
    }

    /// The encoding that its first bytes give away: a byte-order mark, or ASCII letters in UTF-16.
    fn evident_encoding(&self) -> Option<&'static Encoding> {
        match self.bytes[..] {
            [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
            [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
            _ => Encoding::for_bom(&self.bytes).map(|(encoding, _)| encoding),
        }
    }

    /// The older encoding that an XML file says it is in.
    fn declared_encoding(&self) -> Option<&'static Encoding> {
        let head = self.head();
        let (_, rest) = head.strip_prefix("<?xml")?.split_once("?>")?.0.split_once("encoding")?;
        let named = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
        Some(named).filter(|named| named.is_ascii_compatible() && *named != UTF_8)
    }

    /// The encoding that its first bytes show, else UTF-8 if most of it is, else the declared or likeliest older one.
    pub(crate) fn encoding(&self) -> &'static Encoding {
        if let Some(encoding) = self.evident_encoding() {
            return encoding;
        }
        // A stray byte does not make UTF-8 anything else.
        let (mut sound, mut stray) = (0, 0);
        if std::str::from_utf8(&self.bytes).is_err() {
            for chunk in self.bytes.utf8_chunks() {
                sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
                stray += usize::from(!chunk.invalid().is_empty());
            }
        }
        if sound >= 2 * stray {
            return UTF_8;
        }
        if let Some(encoding) = self.declared_encoding() {
            return encoding;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        // Only lines with bytes beyond ASCII tell encodings apart, and a few hundred of them are enough.
        let telling = self.bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii());
        for line in telling.take(300) {
            detector.feed(line, false);
        }
        detector.feed(b"", true);
        detector.guess(None, Utf8Detection::Deny)
    }

    /// Its content as text, in whatever encoding it is.
    pub fn text(&self) -> Cow<'_, str> {
        self.encoding().decode(&self.bytes).0
    }
}
