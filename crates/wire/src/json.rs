//! Any message as JSON: protobuf's own mapping, with the field names of `proto/`, every field written, and 64-bit
//! integers as numbers.

use std::sync::LazyLock;

use prost::Name;
use prost_reflect::{DescriptorPool, DynamicMessage, MessageDescriptor, SerializeOptions};
use prost_types::FileDescriptorSet;
use serde_json::Value;

/// Every message and service of `proto/`.
#[doc(hidden)]
pub static ALL: LazyLock<DescriptorPool> =
    LazyLock::new(|| DescriptorPool::decode(crate::DESCRIPTORS).expect(COMPILED));

/// Every message of `proto/`, and the services of the first release, so that a program which goes through them meets no
/// call that it does not know. [`DESCRIPTORS`](crate::DESCRIPTORS) has the later services too.
pub static POOL: LazyLock<DescriptorPool> = LazyLock::new(|| {
    let mut file: Vec<_> = ALL.file_descriptor_protos().cloned().collect();
    for file in &mut file {
        file.service.retain(|service| ["Solver", "Terms", "Timetables", "Events", "Admin"].contains(&service.name()));
    }
    DescriptorPool::from_file_descriptor_set(FileDescriptorSet { file }).expect(COMPILED)
});

const COMPILED: &str = "the build has compiled these descriptors";

/// A message as JSON. The error says which value has no JSON form.
pub fn to_value<M: Name>(message: &M) -> Result<Value, String> {
    let message = DynamicMessage::decode(descriptor::<M>()?, &*message.encode_to_vec());
    let options =
        SerializeOptions::new().use_proto_field_name(true).skip_default_fields(false).stringify_64_bit_integers(false);
    let message = message.map_err(|error| error.to_string())?;
    message.serialize_with_options(serde_json::value::Serializer, &options).map_err(|error| error.to_string())
}

/// A message from JSON. The error says what does not fit, such as a field that the message does not have.
pub fn from_value<M: Name + Default>(value: Value) -> Result<M, String> {
    let message = DynamicMessage::deserialize(descriptor::<M>()?, value).map_err(|error| error.to_string())?;
    message.transcode_to().map_err(|error| error.to_string())
}

fn descriptor<M: Name>() -> Result<MessageDescriptor, String> {
    ALL.get_message_by_name(&M::full_name()).ok_or_else(|| format!("there is no message {}", M::full_name()))
}
