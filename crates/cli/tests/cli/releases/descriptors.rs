//! The messages and services of `proto/`, which may grow and may not otherwise change.

use std::collections::BTreeSet;
use std::path::Path;

use prost::Message;
use prost_reflect::{DescriptorPool, FieldDescriptor, Kind};
use prost_types::field_descriptor_proto::{Label, Type};
use prost_types::{FileDescriptorProto, FileDescriptorSet};

use super::RELEASES;

fn present() -> FileDescriptorSet {
    let mut set = FileDescriptorSet::decode(timeweave_wire::DESCRIPTORS).unwrap();
    set.file.iter_mut().for_each(|file| file.source_code_info = None);
    set
}

pub fn save(release: &Path) {
    std::fs::write(release.join("descriptors.bin"), present().encode_to_vec()).unwrap();
}

fn field(field: FieldDescriptor) -> String {
    let kind = match field.kind() {
        Kind::Message(message) => message.full_name().to_owned(),
        Kind::Enum(values) => values.full_name().to_owned(),
        scalar => format!("{scalar:?}"),
    };
    let choice = field.containing_oneof().map(|choice| format!(" in {}", choice.name())).unwrap_or_default();
    format!("{:?} {kind} {} = {}{choice}", field.cardinality(), field.full_name(), field.number())
}

/// Each thing that a client or a stored message may rely on, as a line.
fn promises(set: FileDescriptorSet) -> BTreeSet<String> {
    let (pool, mut lines) = (DescriptorPool::from_file_descriptor_set(set).unwrap(), BTreeSet::new());
    let is_ours = |name: &str| name.starts_with("timeweave.");
    for message in pool.all_messages().filter(|message| is_ours(message.full_name())) {
        lines.extend(message.fields().map(field).chain([message.full_name().to_owned()]));
    }
    for values in pool.all_enums().filter(|values| is_ours(values.full_name())) {
        lines.extend(
            values.values().map(|value| format!("{}.{} = {}", values.full_name(), value.name(), value.number())),
        );
    }
    for service in pool.services() {
        lines.extend(service.methods().map(|method| {
            let (name, input, output) = (method.full_name(), method.input(), method.output());
            let streams = (method.is_client_streaming(), method.is_server_streaming());
            format!("{name}({}) returns {}, streams {streams:?}", input.full_name(), output.full_name())
        }));
    }
    lines
}

fn broken(then: FileDescriptorSet, now: FileDescriptorSet) -> Vec<String> {
    promises(then).difference(&promises(now)).cloned().collect()
}

#[test]
fn nothing_that_was_released_is_removed_renumbered_or_retyped() {
    for release in RELEASES.iter() {
        let then = FileDescriptorSet::decode(&*std::fs::read(release.join("descriptors.bin")).unwrap()).unwrap();
        assert_eq!(broken(then, present()), [""; 0], "{}", release.display());
    }
}

#[test]
fn each_such_change_is_noticed_and_an_addition_is_allowed() {
    let changed = |change: fn(&mut FileDescriptorProto)| {
        let mut set = present();
        change(set.file.iter_mut().find(|file| file.name() == "timeweave/v1/admin.proto").unwrap());
        set
    };
    fn first_field(file: &mut FileDescriptorProto) -> &mut prost_types::FieldDescriptorProto {
        let mut fields = file.message_type.iter_mut().flat_map(|message| &mut message.field);
        fields.find(|field| field.r#type() == Type::String).unwrap()
    }
    let removals: [fn(&mut FileDescriptorProto); 3] = [
        |file| drop(file.message_type.iter_mut().find_map(|message| message.field.pop())),
        |file| drop(file.service[0].method.pop()),
        |file| drop(file.enum_type[0].value.pop()),
    ];
    let others: [fn(&mut FileDescriptorProto); 5] = [
        |file| first_field(file).number = Some(999),
        |file| first_field(file).set_type(Type::Int32),
        |file| first_field(file).set_label(Label::Repeated),
        |file| file.service[0].method[0].client_streaming = Some(true),
        |file| file.enum_type[0].value[1].number = Some(999),
    ];
    for change in removals.into_iter().chain(others) {
        assert_eq!(broken(present(), changed(change)).len(), 1);
    }
    for removal in removals {
        assert_eq!(broken(changed(removal), present()), [""; 0]);
    }
}
