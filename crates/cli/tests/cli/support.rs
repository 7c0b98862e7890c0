//! Running the command in a scratch folder.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

/// A scratch folder that commands run in.
pub struct Folder(TempDir);

/// What a command did.
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Copies the files of another folder into `name`.
    pub fn copy(&self, from: &Path, name: &str) {
        files_under(from).iter().for_each(|(path, bytes)| self.write(&format!("{name}/{}", path.display()), bytes));
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn command(&self, arguments: &[&str]) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_timeweave"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.command(arguments).output().unwrap().into()
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), stdout, stderr }
    }
}

impl Run {
    /// The summary of a `--json` run that ended with this status.
    #[track_caller]
    pub fn summary(&self, status: i32) -> Value {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Asserts that the input was refused with a message that holds all these parts.
    #[track_caller]
    pub fn refuses(&self, parts: &[&str]) {
        self.ends(2, parts);
    }

    /// Asserts the status, and that what was printed holds all these parts.
    #[track_caller]
    pub fn says(&self, status: i32, parts: &[&str]) {
        let printed = format!("{}{}", self.stdout, self.stderr);
        assert_eq!(self.status, status, "{printed}");
        parts.iter().for_each(|part| assert!(printed.contains(part), "no `{part}` in: {printed}"));
    }

    /// Asserts the status, and that the message holds all these parts.
    #[track_caller]
    pub fn ends(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        for part in parts {
            assert!(self.stderr.contains(part), "no `{part}` in: {}", self.stderr);
        }
    }
}

/// A path in the data that may not be redistributed, or `None`, with a word, where that is not at hand.
pub fn shared(path: &str) -> Option<String> {
    Some(Path::new(&variable("TIMEWEAVE_TEST_DATA", "")?).join(path).to_str().unwrap().to_owned())
}

/// A variable that `tests/run` sets, or `None`, with a word, if the test is run without it.
pub fn tool(name: &str) -> Option<String> {
    variable(name, "; tests/run sets it")
}

fn variable(name: &str, advice: &str) -> Option<String> {
    std::env::var(name).ok().or_else(|| {
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        // Written past the test harness, which would hide it.
        std::io::stderr().write_all(format!("skipping {test}: {name} is not set{advice}\n").as_bytes()).unwrap();
        None
    })
}

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Every file in a folder and under it, by its path there.
pub fn files_under(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut files, mut left) = (BTreeMap::new(), vec![folder.to_owned()]);
    while let Some(path) = left.pop() {
        if path.is_dir() {
            left.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else {
            files.insert(path.strip_prefix(folder).unwrap().to_owned(), std::fs::read(path).unwrap());
        }
    }
    files
}
