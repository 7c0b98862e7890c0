//! The languages that are built in, and those that a user adds.

use std::sync::{Arc, LazyLock};

use super::{Language, Word};

const CLDR: &str = include_str!("../../../languages/cldr.tsv");

macro_rules! files {
    ($($code:literal)*) => { [$(($code, include_str!(concat!("../../../languages/", $code, ".csv"))),)*] };
}

const FILES: [(&str, &str); 17] =
    files!("en" "es" "pt" "fr" "de" "it" "nl" "pl" "tr" "ru" "uk" "ar" "id" "vi" "zh" "ja" "ko");

fn code_of(line: &str) -> &str {
    line.split('\t').next().unwrap_or_default()
}

fn of_file((code, file): (&str, &str)) -> Language {
    let mut language = Language::of_cldr(CLDR.lines().find(|line| code_of(line) == code).unwrap_or(code), true);
    for row in file.lines().skip(1) {
        let mut cells = row.splitn(3, ',');
        let [part, english, words] = std::array::from_fn(|_| cells.next().unwrap_or_default());
        language.learn(part, english, words.split(';')).expect("the files are fixed, and tested");
    }
    language
}

/// Files in any language use some English.
fn with_english(mut language: Language) -> Arc<Language> {
    let of_times = [Word::Hour, Word::Minute, Word::Am, Word::Pm, Word::Period, Word::Week, Word::Odd, Word::Even];
    for word in of_times.into_iter().chain([Word::Room, Word::Doctor, Word::Group, Word::Break, Word::Sheet]) {
        let words = ENGLISH.words(word).iter().map(String::as_str);
        language.learn("word", word.name(), words).expect("a word knows its own name");
    }
    Arc::new(language)
}

static ENGLISH: LazyLock<Arc<Language>> = LazyLock::new(|| Arc::new(of_file(FILES[0])));

static WITH_HEADERS: LazyLock<Vec<Arc<Language>>> =
    LazyLock::new(|| FILES[1..].iter().map(|&file| with_english(of_file(file))).collect());

/// Those of which only the days and months are known.
static OTHERS: LazyLock<Vec<Arc<Language>>> = LazyLock::new(|| {
    let lines = CLDR.lines().skip(1).filter(|line| FILES.iter().all(|(code, _)| *code != code_of(line)));
    lines.map(|line| with_english(Language::of_cldr(line, false))).collect()
});

impl Language {
    pub fn english() -> &'static Arc<Self> {
        &ENGLISH
    }
}

/// The languages of one reading.
#[derive(Clone, Debug, Default)]
pub(crate) struct Languages {
    own: Vec<Arc<Language>>,
}

impl Languages {
    /// Those whose headers are known, but for English. A user's come first.
    pub fn with_headers(&self) -> impl Iterator<Item = &Arc<Language>> {
        self.own.iter().chain(WITH_HEADERS.iter().filter(|it| self.is_untouched(it)))
    }

    /// Every one but English.
    pub fn all(&self) -> impl Iterator<Item = &Arc<Language>> {
        let others = std::iter::once(()).flat_map(|()| OTHERS.iter());
        self.with_headers().chain(others.filter(|it| self.is_untouched(it)))
    }

    fn is_untouched(&self, language: &Language) -> bool {
        self.own.iter().all(|own| own.code != language.code)
    }

    /// The one with this code, or this name in English.
    pub fn find(&self, name: &str) -> Option<&Arc<Language>> {
        let is_it = |it: &&Arc<Language>| it.code.eq_ignore_ascii_case(name) || it.name.eq_ignore_ascii_case(name);
        self.all().chain([Language::english()]).find(is_it)
    }

    /// A user's copy of a language, to add words to. One that is not known starts with none.
    pub fn own(&mut self, name: &str) -> &mut Language {
        let blank = || with_english(Language { code: name.to_owned(), name: name.to_owned(), ..Language::default() });
        let language = self.find(name).cloned().unwrap_or_else(blank);
        self.own.retain(|own| own.code != language.code);
        self.own.insert(0, language);
        Arc::make_mut(&mut self.own[0])
    }
}
