//! TypeScript for what the calls answer: by `ts-rs` for Rust's types, and from the descriptors for protobuf's.

use std::collections::BTreeMap;
use std::path::PathBuf;

use prost_reflect::{FieldDescriptor, Kind, MessageDescriptor};
use timeweave_wire::Name;
use timeweave_wire::json::ALL;
use ts_rs::{Config, TS, TypeVisitor};

use super::json::Message;

/// Protobuf lets any message in a field be left out. The service never leaves out these.
const ALWAYS_SET: [&str; 9] = [
    "Move.meeting",
    "MovePreview.place",
    "Place.position",
    "RoomUsage.campus",
    "Run.create_time",
    "SetAsideEvent.time",
    "Stamp.time",
    "TimetableComparison.after",
    "TimetableComparison.before",
];

/// The types met so far. Each is under its name in TypeScript, with its full name at home and its definition.
#[derive(Default)]
pub(super) struct Declarations(BTreeMap<String, (String, String)>);

impl Declarations {
    /// Declares a type with all that it needs, and gives its name.
    pub fn add<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::name(&config())
    }

    pub fn define(&mut self, name: &str, home: &str, definition: impl FnOnce(&mut Self) -> String) -> String {
        match self.0.get(name) {
            Some((first, _)) => assert_eq!(first, home, "two types would be called {name}; rename one"),
            None => {
                // The name goes in first, for a type may hold itself.
                self.0.insert(name.into(), (home.into(), String::new()));
                let definition = definition(self);
                self.0.insert(name.into(), (home.into(), definition));
            }
        }
        name.into()
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|(name, (_, definition))| format!("\nexport type {name} = {definition};\n")).collect()
    }

    fn message(&mut self, message: &MessageDescriptor) -> String {
        if message.package_name() == "google.protobuf" {
            assert!(["Timestamp", "Duration"].contains(&message.name()), "say how JSON writes {}", message.name());
            return "string".into();
        }
        self.define(message.name(), message.full_name(), |all| object(message.fields().map(|it| all.field(&it))))
    }

    /// As `timeweave_wire::json` writes it: only what can be unset is ever left out.
    fn field(&mut self, field: &FieldDescriptor) -> String {
        let kind = match field.kind() {
            Kind::Message(entry) if field.is_map() => {
                format!("Record<string, {}>", self.kind(entry.map_entry_value_field().kind()))
            }
            kind => self.kind(kind) + if field.is_list() { "[]" } else { "" },
        };
        let is_set = ALWAYS_SET.contains(&field.full_name().trim_start_matches("timeweave.v1."));
        format!("{}{}: {kind}", field.name(), if field.supports_presence() && !is_set { "?" } else { "" })
    }

    fn kind(&mut self, kind: Kind) -> String {
        match kind {
            Kind::Message(message) => self.message(&message),
            Kind::Enum(it) => {
                self.define(it.name(), it.full_name(), |_| one_of(it.values().map(|it| it.name().into())))
            }
            Kind::Bool => "boolean".into(),
            Kind::String | Kind::Bytes => "string".into(),
            _ => "number".into(),
        }
    }
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        T::visit_generics(self);
        // What has no path is built into TypeScript.
        let Some(path) = T::output_path() else { return };
        match ALL.get_message_by_name(&path.to_string_lossy()) {
            Some(message) => self.message(&message),
            None => self.define(&T::ident(&config()), std::any::type_name::<T>(), |all| {
                T::visit_dependencies(all);
                in_lines(&T::inline(&config()))
            }),
        };
    }
}

impl<M: Name> TS for Message<M> {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(_: &Config) -> String {
        M::NAME.into()
    }

    fn inline(config: &Config) -> String {
        Self::name(config)
    }

    fn inline_flattened(config: &Config) -> String {
        Self::name(config)
    }

    /// Only a type that flattens the message asks for these, and it needs the message itself.
    fn visit_dependencies(visitor: &mut impl TypeVisitor)
    where
        Self: 'static,
    {
        visitor.visit::<Self>();
    }

    fn output_path() -> Option<PathBuf> {
        Some(M::full_name().into())
    }
}

fn config() -> Config {
    Config::new().with_large_int("number")
}

pub(super) fn object(fields: impl Iterator<Item = String>) -> String {
    format!("{{\n{}}}", fields.map(|field| format!("  {field};\n")).collect::<String>())
}

pub(super) fn one_of(names: impl Iterator<Item = String>) -> String {
    names.map(|name| format!("{name:?}")).collect::<Vec<_>>().join(" | ")
}

/// A definition of `ts-rs` with a field on each line and no comments, so that only a change of type changes the file.
fn in_lines(definition: &str) -> String {
    let bare = definition.split("/**").map(|part| part.split_once("*/").map_or(part, |(_, rest)| rest));
    let bare = bare.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    let Some((fields, rest)) = bare.strip_prefix("{ ").and_then(|it| it.rsplit_once(", }")) else { return bare };
    let mut depth = 0;
    let fields = fields.split(|letter| {
        depth += i32::from("<[{".contains(letter)) - i32::from(">]}".contains(letter));
        letter == ',' && depth == 0
    });
    object(fields.map(|field| field.trim().to_owned())) + rest
}
