//! Private data. The values lie in the headers of their objects, and so go when these do.

use std::sync::Arc;

use ash::vk;

use super::handle::header;
use super::{Allocator, objects};
use crate::error::Result;

/// A slot is only an identity.
type Slot = Arc<()>;

objects! {
    vk::PrivateDataSlot => Slot, destroy_private_data_slot;
}

pub fn create_private_data_slot(
    _: vk::Device,
    _: &vk::PrivateDataSlotCreateInfo,
    allocator: Allocator,
    out: &mut vk::PrivateDataSlot,
) -> Result {
    *out = allocator.create(Slot::new(()))?;
    Ok(())
}

pub unsafe fn set_private_data(_: vk::Device, _: vk::ObjectType, object: u64, slot: &Slot, value: u64) -> Result {
    let values = &mut header(object).notes.lock().private_data;
    values.retain(|(other, _)| other.strong_count() > 0 && other.as_ptr() != Arc::as_ptr(slot));
    values.push((Arc::downgrade(slot), value));
    Ok(())
}

pub unsafe fn get_private_data(_: vk::Device, _: vk::ObjectType, object: u64, slot: &Slot, out: &mut u64) {
    let values = &header(object).notes.lock().private_data;
    *out = values.iter().find(|(other, _)| other.as_ptr() == Arc::as_ptr(slot)).map_or(0, |&(_, value)| value);
}
