//! The routines that serve kernels which do not know their descriptors' facts.
//!
//! Each is compiled when it is first needed, and lasts as long as the process: a program has few sets of facts.
#![allow(unsafe_code)]

use std::panic::catch_unwind;
use std::ptr;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::{Access, Operation, Request, planes};
use crate::abi::{Isa, MAX_LANES, MIN_LANES, ROW_COUNT, Rows};
use crate::codegen::{Code, Kernel, with_default_float_mode};
use crate::ir::{self, Builder, Effort, Function, Memory, Type, Width, field};
use crate::log::Log;
use crate::resource::{Sampler, SamplerFacts, Texture, ViewFacts};

#[repr(C)]
struct Params {
    rows: usize,
    view: usize,
    sampler: usize,
    mask: u32,
}

/// The immediate of a request, and the numbers of a view's and a sampler's facts.
type Key = [u32; 3];

/// A list that only grows, so that it can be searched without a lock.
type Bucket = OnceLock<Box<Entry>>;

struct Entry {
    key: Key,
    routine: Arc<Kernel>,
    next: Bucket,
}

const BUCKET_BITS: u32 = 10;

static BUCKETS: [Bucket; 1 << BUCKET_BITS] = [const { OnceLock::new() }; _];

/// What a routine's code depends on, which several keys can share.
type Relevant = (u32, ViewFacts, SamplerFacts);

/// Searched only when a key is new.
static COMPILED: Mutex<Vec<(Relevant, Arc<Kernel>)>> = Mutex::new(Vec::new());

/// The [`crate::abi::Routine`] that kernels call, with [`Request::immediate`]. Any row may be overwritten.
///
/// # Safety
///
/// The pointers are those of an image descriptor whose objects are alive. Operations without a sampler ignore the second.
pub unsafe extern "C" fn dispatch(rows: &mut Rows, view: *const u8, sampler: *const u8, immediate: u32, mask: u32) {
    let request = Request::from_immediate(immediate);
    // SAFETY: the caller's promise.
    let (view, sampler) = unsafe {
        (&*view.cast::<Texture>(), if request.operation.has_sampler() { &*sampler.cast() } else { Sampler::null() })
    };
    match &view.residency {
        _ if !request.of_residency => run(rows, view, sampler, request, mask),
        Some(residency) => ask_residency(rows, residency, sampler, request),
        None => rows.0[..4].fill([1f32.to_bits(); MAX_LANES]),
    }
}

#[cold]
fn ask_residency(rows: &mut Rows, residency: &Texture, sampler: &Sampler, request: Request) {
    run(rows, residency, sampler, Request { compare: false, ..request }, 0);
}

/// Does what a shader's call does. Only a write looks at `mask`, which has a bit for each lane.
#[inline(always)]
pub fn run(rows: &mut Rows, view: &Texture, sampler: &Sampler, request: Request, mask: u32) {
    if let Some(planes) = view.planes.as_deref().filter(|_| request.operation == Operation::Sample) {
        return planes::sample(planes, rows, |rows, plane| run(rows, plane, sampler, request, 0));
    }
    let Some(routine) = find(request, view, sampler) else {
        return rows.0[..request.operation.result_count()].fill([0; MAX_LANES]);
    };
    let [view, sampler] = [ptr::from_ref(view).expose_provenance(), ptr::from_ref(sampler).expose_provenance()];
    let params = Params { rows: ptr::from_mut(rows).expose_provenance(), view, sampler, mask };
    // SAFETY: the routine was made for these facts and for a tier that this CPU has. It keeps to the texture's texels.
    unsafe { routine.call(&params) };
}

#[inline(always)]
fn find(request: Request, view: &Texture, sampler: &Sampler) -> Option<&'static Kernel> {
    let key = [request.immediate(), view.facts_number, sampler.facts_number];
    let hash = (key[0] ^ key[1] << 16 ^ key[2] << 24).wrapping_mul(0x9e37_79b9);
    let mut bucket = &BUCKETS[(hash >> (32 - BUCKET_BITS)) as usize];
    loop {
        let entry = match bucket.get() {
            Some(entry) => entry,
            None => add(bucket, key, view.facts, sampler.facts)?,
        };
        if entry.key == key {
            return Some(&entry.routine);
        }
        bucket = &entry.next;
    }
}

/// The entry in `bucket`, which another thread may have put there for another key. Generated code is on the stack, so
/// a panic ends here.
#[cold]
fn add(bucket: &'static Bucket, key: Key, view: ViewFacts, sampler: SamplerFacts) -> Option<&'static Entry> {
    let request = Request::from_immediate(key[0]);
    let (view, sampler) = request.relevant(view, sampler);
    let routine = catch_unwind(|| {
        let (mut compiled, relevant) = (COMPILED.lock(), (key[0], view, sampler));
        let index = compiled.iter().position(|(known, _)| *known == relevant).unwrap_or_else(|| {
            compiled.push((relevant, Arc::new(compile(request, view, sampler))));
            compiled.len() - 1
        });
        compiled[index].1.clone()
    });
    let routine = routine.inspect_err(|_| Log::default().error(format_args!("cannot compile {request:?} of {view:?}")));
    let entry = Box::new(Entry { key, routine: routine.ok()?, next: OnceLock::new() });
    Some(bucket.get_or_init(|| entry))
}

fn compile(request: Request, view: ViewFacts, sampler: SamplerFacts) -> Kernel {
    let function = with_default_float_mode(|| ir::optimize(build(request, view, sampler), Effort::Quick));
    // Should the system have no executable memory left, the interpreter gives the same results.
    let name = format!("routine {:?} {:?} {:?}", request.operation, view.shape, view.format);
    let load = |isa| Code::compile(function.clone(), isa).load(&name);
    load(view.isa).or_else(|_| load(Isa::Portable)).expect("the interpreter needs no mapping")
}

fn build(request: Request, view: ViewFacts, sampler: SamplerFacts) -> Function {
    let builder = Builder::new(if request.is_narrow { MIN_LANES } else { MAX_LANES as u32 });
    let (b, params) = (&builder, builder.params());
    let row = |row: usize| field!(params, Params.rows).at(b.lane_index() * 4 + (row * 4 * MAX_LANES) as u32);
    let input = |index| (index, b.load(row(index), Width::Words(1), Type::I32, Memory::Mutable)[0]);
    let inputs = Vec::from_iter((0..ROW_COUNT).map(input));
    let access =
        Access::new(request, (view, sampler), [field!(params, Params.view), field!(params, Params.sampler)], &inputs);
    for (index, result) in access.emit(field!(params, Params.mask).lane_bit()).into_iter().enumerate() {
        b.store(row(index), Width::Words(1), &[result]);
    }
    builder.finish()
}
