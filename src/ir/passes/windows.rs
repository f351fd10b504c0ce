//! Gives gathers a shortcut for lanes that read close to each other.
//!
//! Offsets that the compiler cannot follow are often equal, or nearly in order: an index from a flat input, or a filter
//! that scales an image. If those of eight lanes lie within eight words from the first lane's on, that **window** comes in
//! one load, and a shuffle hands each lane its word:
//!
//! ```text
//! offsets 40 40 44 44 48 48 52 52   ->   load the words from 40 on, and shuffle them by 0 0 1 1 2 2 3 3
//! ```
//!
//! The test is made at run time, once for all loads whose offsets differ by constants. A window that lies inside the
//! memory also settles their bounds checks. Otherwise the loads run as they were written.

use std::cell::RefCell;

use smallvec::SmallVec;

use crate::ir::{
    Address, Binary, Builder, Expr, Exprs, Function, Inst, Label, Memory, Op, Regions, Shape, Shapes, Type, Value,
    Width,
};

const WINDOW_LANES: u32 = 8;
const WINDOW_BYTES: u32 = 4 * WINDOW_LANES;

/// Of the loads that share a test. They all move up to the first, so each word takes a register from there on.
const MOST_WORDS: usize = 8;
const MOST_INSTRUCTIONS_APART: usize = 64;
const MOST_BYTES_APART: u32 = 1 << 16;

/// How many operations back an offset is taken apart.
const TERM_DEPTH: u32 = 6;

/// Takes and gives SSA form in which all breaks are uniform.
pub fn run(source: Function) -> Function {
    let regions = Regions::new(&source);
    let (out, values) = source.start_rewrite();
    let builder = Builder::continuing(out);
    let pass = Windows {
        source: &source,
        definitions: source.definitions(),
        shapes: Shapes::new(&source, &regions),
        builder: &builder,
        values: RefCell::new(values),
    };
    // By position: the words of a load that was made with an earlier one.
    let mut loaded: Vec<Option<Exprs<'_>>> = vec![None; source.insts.len()];
    for (position, inst) in source.insts.iter().enumerate() {
        if loaded[position].is_none()
            && let Some(first) = pass.gather_at(position)
        {
            let group = pass.group(first, &loaded);
            let mut words = pass.load(&group).into_iter();
            for gather in group {
                loaded[gather.position] = Some(words.by_ref().take(gather.width.value_count()).collect());
            }
        }
        match &loaded[position] {
            Some(words) => pass.apply_guard(inst, words),
            None => pass.copy(inst),
        }
    }
    drop(loaded);
    builder.finish()
}

/// A load whose offset is `term + constant`. Its values are the source's.
#[derive(Clone, Copy)]
struct Gather {
    position: usize,
    width: Width,
    memory: Memory,
    ty: Type,
    base: Value,
    size: Value,
    term: Value,
    constant: u32,
}

struct Windows<'a> {
    source: &'a Function,
    definitions: Vec<Option<u32>>,
    shapes: Shapes,
    builder: &'a Builder,
    /// By the source's value.
    values: RefCell<Vec<Value>>,
}

impl<'a> Windows<'a> {
    fn expr(&self, value: Value) -> Expr<'a> {
        self.builder.expr(self.values.borrow()[value.index()])
    }

    fn copy(&self, inst: &Inst) {
        let mut values = self.values.borrow_mut();
        let args: SmallVec<[Value; 4]> = inst.args.iter().map(|arg| values[arg.index()]).collect();
        let results = self.builder.function.borrow_mut().push(inst.op, &args, self.source.result_types(inst));
        inst.results.iter().zip(results.iter()).for_each(|(old, new)| values[old.index()] = new);
    }

    fn apply_guard(&self, inst: &Inst, words: &[Expr<'a>]) {
        for (result, &word) in inst.results.iter().zip(words) {
            let guarded = self.expr(inst.args[2]).select(word, self.builder.constant(word.ty(), 0));
            self.values.borrow_mut()[result.index()] = guarded.value();
        }
    }

    /// The load at this position, if its lanes may share a window and it has no better form.
    fn gather_at(&self, position: usize) -> Option<Gather> {
        let inst = &self.source.insts[position];
        let (Op::LoadWithin { width, memory }, &[base, offset, _, size]) = (inst.op, &inst.args[..]) else {
            return None;
        };
        let may_be_close = match self.shapes.of(offset) {
            Shape::Varying => true,
            Shape::Affine(stride) => stride == width.bytes() && stride < 4,
        };
        let (term, constant) = self.source.without_constant_term(&self.definitions, offset);
        let ty = self.source.type_of(inst.results.get(0));
        (may_be_close && self.shapes.is_uniform(size) && (WINDOW_LANES..=u32::BITS).contains(&self.source.lanes))
            .then_some(Gather { position, width, memory, ty, base, size, term, constant })
    }

    /// `first`, and the loads after it that can share its test, in the order of their offsets.
    fn group(&self, first: Gather, loaded: &[Option<Exprs<'_>>]) -> Vec<Gather> {
        let ahead = (first.position..self.source.insts.len()).take(MOST_INSTRUCTIONS_APART);
        let ahead = ahead.take_while(|&position| !self.source.insts[position].op.has_effect());
        let distance = |gather: &Gather| gather.constant.wrapping_sub(first.constant).cast_signed();
        let is_alike = |other: &Gather| {
            (other.base, other.size, other.term) == (first.base, first.size, first.term)
                && distance(other).unsigned_abs() < MOST_BYTES_APART
        };
        let mut words = 0;
        let has_room = |gather: &Gather| {
            words += gather.width.value_count();
            words <= MOST_WORDS
        };
        let candidates = ahead.filter(|&position| loaded[position].is_none()).filter_map(|at| self.gather_at(at));
        let mut group: Vec<_> = candidates.filter(is_alike).take_while(has_room).collect();
        group.sort_by_key(distance);
        group
    }

    /// A value as the sum of a varying and a uniform part. The test needs the first only, which often stays the same all
    /// through a loop.
    fn parts(&self, value: Value, depth: u32) -> (Expr<'a>, Expr<'a>) {
        let zero = self.builder.int(0);
        if self.shapes.is_uniform(value) {
            return (zero, self.expr(value));
        }
        let inst = self.definitions[value.index()].filter(|_| depth > 0).map(|at| &self.source.insts[at as usize]);
        match inst.map(|inst| (inst.op, &inst.args[..])) {
            Some((Op::Binary(Binary::Add), &[a, b])) => {
                let ((varying_a, uniform_a), (varying_b, uniform_b)) =
                    (self.parts(a, depth - 1), self.parts(b, depth - 1));
                (varying_a + varying_b, uniform_a + uniform_b)
            }
            Some((Op::Binary(op @ (Binary::Mul | Binary::Shl)), &[a, b])) if self.shapes.is_uniform(b) => {
                let (varying, uniform) = self.parts(a, depth - 1);
                let scaled = |part| if op == Binary::Mul { part * self.expr(b) } else { part << self.expr(b) };
                (scaled(varying), scaled(uniform))
            }
            _ => (self.expr(value), zero),
        }
    }

    /// The words of all loads of a group, without their guards.
    fn load(&self, group: &[Gather]) -> Exprs<'a> {
        let (b, lowest) = (self.builder, group[0]);
        let (base, size, (varying, uniform)) =
            (self.expr(lowest.base), self.expr(lowest.size), self.parts(lowest.term, TERM_DEPTH));
        let window = Window::new(varying);
        let alignment = group.iter().map(|gather| gather.width.bytes().min(4)).max().unwrap_or(4);
        let from_lowest = |gather: &Gather| gather.constant.wrapping_sub(lowest.constant);
        let reach =
            group.iter().map(|gather| from_lowest(gather) + gather.width.bytes()).max().unwrap_or(0) + WINDOW_BYTES;
        let (start, limit) = (uniform + lowest.constant, size.umax(reach) - reach);
        let is_scattered = (window.within & !(WINDOW_BYTES - alignment)).differs(0).in_any_lane();
        let fails = window.firsts.iter().fold(is_scattered, |fails, &first| fails | limit.ule(first + start));

        let as_written = |gather: &Gather| {
            let address = base.at(self.expr(gather.term) + gather.constant);
            b.load_within(address, size, gather.width, gather.ty, gather.memory)
        };
        let shortcut = |gather: &Gather| window.read(base, start + from_lowest(gather), gather);

        // The register allocator suits the last way into a block's end, so the shortcut comes last.
        let [done, skip] = [b.begin_block(), b.begin_block()];
        b.break_if(!fails, skip);
        self.leave(done, &group.iter().flat_map(as_written).collect::<Exprs<'_>>());
        b.push(Op::EndBlock(skip), &[], []);
        let words: Exprs<'_> = group.iter().flat_map(shortcut).collect();
        self.leave(done, &words);
        b.push(Op::EndBlock(done), &[], words.iter().map(|word| word.ty()).collect::<Vec<_>>())
    }

    fn leave(&self, label: Label, values: &[Expr<'a>]) {
        let args: Vec<_> = [self.builder.bool(true)].iter().chain(values).map(|arg| arg.value()).collect();
        self.builder.push(Op::Break(label), &args, []);
    }
}

struct Window<'b> {
    /// The offset of the first of each eight lanes.
    firsts: Exprs<'b>,
    /// How far each lane's offset is from that.
    within: Expr<'b>,
}

impl<'b> Window<'b> {
    fn new(offsets: Expr<'b>) -> Self {
        let first_lanes = (0..offsets.builder().lanes()).step_by(WINDOW_LANES as usize);
        let first = |lane| if lane == 0 { offsets.in_lane_zero() } else { offsets.shuffle(lane) };
        let firsts: Exprs<'b> = first_lanes.map(first).collect();
        Self { within: offsets - by_window(offsets.builder(), |index, _| firsts[index as usize]), firsts }
    }

    fn read(&self, base: Expr<'b>, start: Expr<'b>, gather: &Gather) -> Exprs<'b> {
        let b = base.builder();
        let own_window = b.lane_index() & (b.lanes() - WINDOW_LANES);
        let source_lane = (self.within >> 2 & (WINDOW_LANES - 1)) | own_window;
        let word = |word: u32| {
            let words = by_window(b, |index, guard| {
                let offset = self.firsts[index as usize] + start + (b.lane_index() - index * WINDOW_LANES + word) * 4;
                // The window is readable only now that it has passed the test.
                let memory = if gather.memory == Memory::Fixed { Memory::ReadOnly } else { gather.memory };
                b.load(Address { base, offset, guard }, Width::Words(1), gather.ty, memory)[0]
            });
            let word = words.shuffle(source_lane);
            match gather.width {
                Width::Byte | Width::Half => word >> (self.within << 3) & (u32::MAX >> (32 - 8 * gather.width.bytes())),
                _ => word,
            }
        };
        (0..gather.width.value_count() as u32).map(word).collect()
    }
}

/// In each lane, what `value` gives for the number of its window and the lanes of that.
fn by_window<'b>(b: &'b Builder, value: impl Fn(u32, Expr<'b>) -> Expr<'b>) -> Expr<'b> {
    let lanes_of = |index: u32| match b.lanes() {
        WINDOW_LANES => b.bool(true),
        _ => b.int(0xff << (index * WINDOW_LANES)).lane_bit(),
    };
    let later = 1..b.lanes() / WINDOW_LANES;
    later.fold(value(0, lanes_of(0)), |earlier, index| lanes_of(index).select(value(index, lanes_of(index)), earlier))
}
