"""Writes cldr.tsv, the names of days and months, from the Unicode CLDR data that Babel carries.

Run it in this folder, after `pip install babel`.
"""

from pathlib import Path

from babel import Locale
from babel.core import get_cldr_version

# Each language, and the locales whose spellings it has.
LANGUAGES = """
    en es:es,es_MX pt:pt,pt_PT fr de:de,de_AT it nl pl tr ru uk ar:ar,ar_JO,ar_DZ id vi zh:zh,zh_Hant ja ko
    af az be bg bn bs ca cs da el et eu fa fi gl he hi hr hu hy is ka kk lt lv mk mn ms nb ro sk sl sq sr:sr,sr_Latn
    sv sw th ur uz
"""


def forms(tables: list, keys: range, widths: list[str]) -> str:
    """Every distinct way to write all the names: `|` parts the names, and `;` the ways."""
    ways = (
        "|".join(table[context][width][key] for key in keys)
        for width in widths
        for table in tables
        for context in ("format", "stand-alone")
    )
    return ";".join(dict.fromkeys(ways))


def main() -> None:
    """Writes a line for each language: its code, its name, its days from Monday and its months."""
    lines = [f"# From Unicode CLDR {get_cldr_version()}, by cldr.py. © Unicode, Inc., under LICENSE-UNICODE."]
    for entry in LANGUAGES.split():
        code, _, listed = entry.partition(":")
        locales = [Locale.parse(name) for name in (listed or code).split(",")]
        days = forms([locale.days for locale in locales], range(7), ["wide", "abbreviated", "short", "narrow"])
        months = forms([locale.months for locale in locales], range(1, 13), ["wide", "abbreviated"])
        lines.append("\t".join([code, Locale("en").languages[code], days, months]))
    Path("cldr.tsv").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
