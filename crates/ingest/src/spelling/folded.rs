//! Text without case and accents, and a cursor that finds words in it, in scripts with and without spaces.

use std::ops::Range;

use icu_normalizer::DecomposingNormalizerBorrowed;

/// Whether a letter is of a script in which words follow each other with nothing between.
pub(crate) fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{d7ff}')
}

fn push_folded(letter: char, text: &mut String) {
    if letter.is_ascii() {
        return text.extend((letter != '\'').then(|| letter.to_ascii_lowercase()));
    } else if ('\u{900}'..='\u{eff}').contains(&letter) {
        // In the scripts of India and Thailand some marks within a word are no letters.
        return text.extend(letter.is_alphanumeric().then_some(letter));
    } else if is_unspaced(letter) {
        return text.push(letter);
    }
    let parts = DecomposingNormalizerBorrowed::new_nfkd().normalize_iter(std::iter::once(letter));
    for part in parts.flat_map(char::to_lowercase) {
        match part {
            '\u{300}'..='\u{36f}' | '\u{64b}'..='\u{65f}' | '\u{200b}'..='\u{200f}' | 'ـ' | 'ʼ' | '’' | '׳' => {}
            '٠'..='٩' | '۰'..='۹' => text.push(char::from(b'0' + (part as u32 & 15) as u8)),
            '‐'..='―' | '−' => text.push('-'),
            '〜' => text.push('~'),
            '،' | '、' => text.push(','),
            'ß' => text.push_str("ss"),
            'đ' => text.push('d'),
            'ı' => text.push('i'),
            'ł' => text.push('l'),
            'ς' => text.push('σ'),
            'ى' | 'ی' => text.push('ي'),
            'ة' => text.push('ه'),
            'ک' => text.push('ك'),
            _ => text.push(part),
        }
    }
}

/// A word or several as a cursor looks for them: folded, with one space for whatever parts them. A sign stays itself.
pub(crate) fn phrase(text: &str) -> String {
    let folded = Folded::of(&super::unify(text)).text;
    let words: Vec<&str> = folded.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { folded.trim().to_owned() } else { words.join(" ") }
}

/// The same with no spaces, so that `Mã_lớp` and `MA LOP` are equal.
pub(crate) fn key(text: &str) -> String {
    phrase(text).replace(' ', "")
}

/// A folded text that knows where each of its bytes came from.
pub(crate) struct Folded {
    text: String,
    origins: Vec<usize>,
}

impl Folded {
    pub fn of(source: &str) -> Self {
        let (mut text, mut origins) = (String::with_capacity(source.len()), Vec::with_capacity(source.len() + 1));
        for (place, letter) in source.char_indices() {
            push_folded(letter, &mut text);
            origins.resize(text.len(), place);
        }
        origins.push(source.len());
        Self { text, origins }
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor { folded: self, place: 0 }
    }
}

/// A place in a folded text. What fails to find something leaves it where it was.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    folded: &'a Folded,
    place: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(self) -> &'a str {
        &self.folded.text[self.place..]
    }

    /// Where it stands in the text as that was written.
    pub fn origin(self) -> usize {
        self.folded.origins[self.place]
    }

    /// What it has passed since `start`, in the text as that was written.
    pub fn since(self, start: Self) -> Range<usize> {
        start.origin()..self.origin()
    }

    /// Whether only signs and spaces are left.
    pub fn is_done(self) -> bool {
        !self.rest().contains(char::is_alphanumeric)
    }

    pub fn last(self) -> Option<char> {
        self.folded.text[..self.place].chars().next_back()
    }

    pub fn has_passed(self, text: &str) -> bool {
        self.folded.text[..self.place].ends_with(text)
    }

    /// Whether it stands anywhere but within a word or a number.
    pub fn is_between_words(self) -> bool {
        let class = |it: char| (it.is_alphanumeric() && !is_unspaced(it)).then_some(it.is_ascii_digit());
        self.last().and_then(class).is_none_or(|last| self.rest().chars().next().and_then(class) != Some(last))
    }

    /// Runs `read`, and goes back if that finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.len() - rest.trim_start_matches(test).len()];
        self.place += taken.len();
        taken
    }

    /// Passes over any of these signs.
    pub fn skip(&mut self, signs: &str) -> &mut Self {
        self.take_while(|letter| signs.contains(letter));
        self
    }

    pub fn digits(&mut self) -> Option<&'a str> {
        Some(self.take_while(|letter| letter.is_ascii_digit())).filter(|digits| !digits.is_empty())
    }

    /// Takes one of these signs.
    pub fn sign(&mut self, signs: &str) -> bool {
        let sign = self.rest().chars().next().filter(|&letter| signs.contains(letter));
        self.place += sign.map_or(0, char::len_utf8);
        sign.is_some()
    }

    /// Moves on to the next word or sign. Says whether there is one.
    pub fn advance(&mut self) -> bool {
        while let Some(letter) = self.rest().chars().next() {
            self.place += letter.len_utf8();
            if self.is_between_words() {
                break;
            }
        }
        !self.rest().is_empty()
    }

    /// The place past a [`phrase`] that starts here, though that be within a word.
    pub fn past(mut self, phrase: &str) -> Option<Self> {
        for (number, word) in phrase.split(' ').enumerate() {
            if number > 0 {
                self.skip(" .-/");
            }
            self.rest().starts_with(word).then_some(())?;
            self.place += word.len();
        }
        Some(self)
    }

    /// Takes the first of some phrases that stands here whole, or after spaces.
    pub fn phrase(&mut self, phrases: &[String]) -> bool {
        let start = *self.clone().skip(" ");
        let end = phrases.iter().filter_map(|phrase| start.past(phrase)).find(|end| end.is_between_words());
        end.inspect(|end| *self = *end).is_some()
    }
}
