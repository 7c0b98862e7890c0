//! The older encoding of a text file, where its words tell it better than its bytes do. A short file has few of them.

use encoding_rs::*;

use crate::InputFile;
use crate::spelling::folded;
use crate::spelling::language::Languages;

#[rustfmt::skip]
const OLDER: [&Encoding; 16] = [
    WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, WINDOWS_1254, WINDOWS_1256, WINDOWS_1258, ISO_8859_2, KOI8_U, IBM866,
    GBK, BIG5, SHIFT_JIS, EUC_JP, EUC_KR, MACINTOSH, ISO_8859_6,
];

/// The one in which more of its first cells are headers or days of a language than in the one that was detected.
pub(crate) fn by_words(file: &InputFile) -> Option<&'static Encoding> {
    let head = &file.bytes[..file.bytes.len().min(4096)];
    let is_text = !head.is_ascii() && !head.contains(&0) && Encoding::for_bom(head).is_none();
    is_text.then(|| std::str::from_utf8(head).err()?.error_len())??;
    let detected = Some(file.encoding()).filter(|detected| *detected != UTF_8)?;
    let languages = Languages::default();
    let known = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling(head).0;
        let cells = text.split([',', ';', '\t', '|', '\r', '\n']).filter(|cell| !cell.is_ascii() && cell.len() < 60);
        // A sign in a word is a letter that was misread, though the rest of the word be known.
        let is_sound = |cell: &&str| {
            !cell.contains(|it: char| matches!(it, '\u{80}'..='\u{bf}' | '\u{2000}'..='\u{2600}' | '\u{fffd}'))
        };
        let words: Vec<String> = cells.filter(is_sound).map(folded::phrase).collect();
        let in_one = languages.with_headers().map(|language| {
            let is_day = |word: &String| language.day_names.iter().any(|(name, _)| name == word);
            words
                .iter()
                .filter(|word| is_day(word) || language.heading_of_key(&word.replace(' ', "")).is_some())
                .count()
        });
        in_one.max()
    };
    let best = OLDER.into_iter().rev().max_by_key(|&encoding| known(encoding))?;
    (known(best) > known(detected)).then_some(best)
}
