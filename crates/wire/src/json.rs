//! Any message as JSON: protobuf's own mapping, with the field names of `proto/`, every field written, and 64-bit
//! integers as numbers.

use std::sync::LazyLock;

use prost::Name;
use prost_reflect::{DescriptorPool, DynamicMessage, MessageDescriptor, SerializeOptions};
use serde_json::Value;

/// Every message and service of `proto/`.
pub static POOL: LazyLock<DescriptorPool> =
    LazyLock::new(|| DescriptorPool::decode(crate::DESCRIPTORS).expect("the build has compiled these descriptors"));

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
    POOL.get_message_by_name(&M::full_name()).ok_or_else(|| format!("there is no message {}", M::full_name()))
}
