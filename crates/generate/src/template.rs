//! The small filled-in term that `init` writes, with a word on every column.

use timeweave_report::{Cell, OutputFile, ReportError, Table};

macro_rules! tables {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../template/", $name, ".csv")))),*] };
}

/// No cell of these holds a comma or a quote.
const TABLES: [(&str, &str); 11] = tables![
    "sections",
    "rooms",
    "patterns",
    "instructors",
    "unavailable",
    "preferences",
    "requests",
    "groups",
    "demand",
    "rules",
    "travel"
];

/// An introduction, and then a paragraph for each table: a line on the table, and an indented line for each column.
const GUIDE: &str = include_str!("../template/README.txt");

/// The template as a folder: a CSV file for each table, the settings and the guide.
pub fn folder() -> Vec<OutputFile> {
    let file = |path: String, text: &str| OutputFile { path, bytes: text.into() };
    let tables = TABLES.iter().map(|(name, text)| file(format!("{name}.csv"), text));
    tables.chain([settings(""), file("README.txt".into(), GUIDE)]).collect()
}

/// The template as a workbook: a sheet for each table and one for the term's dates, with a note on each heading.
pub fn workbook() -> Result<Vec<u8>, ReportError> {
    timeweave_report::workbook(&sheets(), explain)
}

fn sheets() -> Vec<Table<'static>> {
    let mut sheets = Vec::from(TABLES.map(|(name, text)| table(name, text)));
    sheets.insert(1, table("term", include_str!("../template/term.csv")));
    sheets
}

pub(crate) fn settings(preamble: &str) -> OutputFile {
    let text = preamble.to_owned() + include_str!("../template/timeweave.toml");
    OutputFile { path: "timeweave.toml".into(), bytes: text.into() }
}

fn table(name: &'static str, text: &'static str) -> Table<'static> {
    let mut lines = text.lines().map(|line| line.split(','));
    let columns = lines.next().into_iter().flatten().collect();
    let cell = |text: &'static str| text.parse().map_or(Cell::from(text), Cell::Number);
    Table { name, columns, rows: lines.map(|line| line.map(cell).collect()).collect() }
}

/// What the guide says of a column. The first column also gets what it says of the table.
fn explain(table: &str, column: &str) -> Option<String> {
    if column == "sample" {
        return GUIDE.split("\n\n").find(|paragraph| paragraph.contains("`sample`")).map(|it| it.replace('\n', " "));
    }
    let mut lines = GUIDE.lines().skip_while(|line| !line.starts_with(&format!("{table}: ")));
    let about_table = lines.next()?;
    let mut columns = lines.map_while(|line| line.strip_prefix("  ")?.split_once(' ')).enumerate();
    let (position, (_, meaning)) = columns.find(|(_, (name, _))| *name == column)?;
    Some(if position == 0 { format!("{about_table}\n\n{}", meaning.trim()) } else { meaning.trim().to_owned() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_column_is_explained_and_every_row_is_whole() {
        for table in sheets() {
            for column in &table.columns {
                assert!(explain(table.name, column).is_some(), "{} {column}", table.name);
            }
            assert!(table.rows.iter().all(|row| row.len() == table.columns.len()), "{}", table.name);
        }
    }
}
