//! Image instructions, as requests to [`crate::lookup`].

use smallvec::SmallVec;
use spirv::{Dim, ImageOperands, Op};

use super::pointer::{Base, Pointer};
use super::value::Numbers;
use super::{Lowering, Operation};
use crate::abi::MAX_LANES;
use crate::ir::{Call, Expr, Exprs, Memory, Type, Width};
use crate::lookup::{self, Lod, Request, row};
use crate::resource::{SAMPLER_POINTER_OFFSET, SamplerFacts, VIEW_POINTER_OFFSET, ViewFacts};
use crate::shader::BuiltIn;
use crate::shader::error::{Checked, Fault, require};
use crate::shader::module::{Class, Id, ImageType, Operands};
use crate::shader::number::{Float, Int, retype};

/// A call in the making.
#[derive(Clone)]
struct Access<'b> {
    image: ImageType,
    /// The image's, and the sampler's if there is one.
    handles: Exprs<'b>,
    request: Request,
    rows: SmallVec<[(usize, Expr<'b>); 8]>,
    /// Two for each texel of a gather that has four offsets.
    gather_offsets: Exprs<'b>,
}

impl<'b> Access<'b> {
    fn fill(&mut self, first_row: usize, words: &[Expr<'b>], at_most: usize) {
        self.rows.extend((first_row..first_row + at_most).zip(words.iter().copied()));
    }

    fn has_sampler(&self) -> bool {
        self.request.coordinates == 0
    }

    fn dimensions(&self) -> usize {
        match self.image.dim {
            Dim::Dim1D | Dim::DimBuffer => 1,
            Dim::Dim3D | Dim::DimCube => 3,
            _ => 2,
        }
    }
}

impl<'b> Lowering<'_, 'b> {
    pub fn image(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        self.image_or_residency(operation, false)
    }

    /// With `of_residency`, a lookup gives four floats, which are all one if the texels that it would read are resident.
    fn image_or_residency(&self, operation: Operation<'_>, of_residency: bool) -> Checked<Exprs<'b>> {
        let Operation { op, ty, arguments, .. } = operation;
        let handle = |index| self.data(arguments.get(index)?)?.word();
        match op {
            Op::SampledImage => Ok([handle(0)?, handle(1)?].into_iter().collect()),
            Op::Image => Ok([handle(0)?].into_iter().collect()),
            Op::ImageFetch | Op::ImageRead => {
                let mut access =
                    self.texel_access(self.access(arguments.get(0)?)?, arguments.get(1)?, arguments.skip(2))?;
                access.request.of_residency = of_residency;
                self.read_texel(lookup::Operation::Fetch, access, ty)
            }
            Op::ImageQuerySize | Op::ImageQuerySizeLod | Op::ImageQueryLevels | Op::ImageQuerySamples => {
                let mut access = self.access(arguments.get(0)?)?;
                if let Some(level) = arguments.optional(1) {
                    access.request.lod = Lod::Explicit;
                    access.fill(row::LOD, &self.signed_words(level)?, 1);
                }
                let facts = self.call_image(lookup::Operation::QuerySize, access, &[Type::I32; 5]);
                let first = match op {
                    Op::ImageQueryLevels => 3,
                    Op::ImageQuerySamples => 4,
                    _ => 0,
                };
                self.texel_words(ty, &facts[first..])
            }
            Op::ImageQueryFormat | Op::ImageQueryOrder | Op::ImageWrite => Err(Fault::Unsupported("instruction")),
            _ => self.sample(operation, of_residency),
        }
    }

    /// The residency code is zero if all texels are resident. It is a second lookup, which goes away if nobody uses it.
    pub fn sparse_image(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        // The opcodes are in the same order as the plain ones.
        let distance = Op::ImageSparseSampleImplicitLod as u32 - Op::ImageSampleImplicitLod as u32;
        let op = Op::from_u32(operation.op as u32 - distance).filter(|_| operation.op != Op::ImageSparseRead);
        let ty = self.module.part(operation.ty, &[1])?.ty;
        let plain = Operation { op: op.unwrap_or(Op::ImageRead), ty, ..operation };
        let mut words = self.image(plain)?;
        let least = self.image_or_residency(plain, true)?.into_iter().fold(self.builder.float(1.0), Expr::min);
        words.insert(0, least.lt(1.0).select(1, 0));
        Ok(words)
    }

    fn sample(&self, Operation { op, ty, arguments, .. }: Operation<'_>, of_residency: bool) -> Checked<Exprs<'b>> {
        use Op::*;
        let projective = matches!(
            op,
            ImageSampleProjImplicitLod
                | ImageSampleProjExplicitLod
                | ImageSampleProjDrefImplicitLod
                | ImageSampleProjDrefExplicitLod
        );
        let compare = matches!(
            op,
            ImageSampleDrefImplicitLod
                | ImageSampleDrefExplicitLod
                | ImageSampleProjDrefImplicitLod
                | ImageSampleProjDrefExplicitLod
                | ImageDrefGather
        );
        let mut access = self.access(arguments.get(0)?)?;
        let coordinates = self.singles(arguments.get(1)?)?;
        let count = access.dimensions() + usize::from(access.image.arrayed && op != ImageQueryLod);
        require(access.handles.len() == 2 && coordinates.len() >= count + usize::from(projective))?;
        let project = |value: Expr<'b>| if projective { value / coordinates[count] } else { value };
        access.fill(row::COORDINATES, &coordinates[..count].iter().copied().map(project).collect::<Exprs<'b>>(), 4);
        (access.request.compare, access.request.of_residency) = (compare, of_residency);
        if compare {
            access.fill(row::REFERENCE, &[project(self.singles(arguments.get(2)?)?[0])], 1);
        } else if op == ImageGather {
            access.request.component = self.module.literal(arguments.get(2)?)? % 4;
        }
        let operation = match op {
            ImageGather | ImageDrefGather => lookup::Operation::Gather,
            ImageQueryLod => lookup::Operation::QueryLod,
            _ => lookup::Operation::Sample,
        };
        if operation != lookup::Operation::Gather {
            access.request.lod = Lod::Implicit;
        }
        self.apply_operands(&mut access, arguments.skip(if compare || op == ImageGather { 3 } else { 2 }))?;
        let types = [if of_residency { Type::F32 } else { self.texel_type(ty)? }; 4];
        if access.gather_offsets.is_empty() {
            return self.read_texel(operation, access, ty);
        }
        let gather = |offset: &[Expr<'b>]| {
            let mut access = access.clone();
            access.request.offset = true;
            access.fill(row::OFFSET, offset, 2);
            self.call_image(operation, access, &types)[3]
        };
        let texels: Exprs<'b> = access.gather_offsets.chunks(2).map(gather).collect();
        if of_residency { Ok(texels) } else { self.texel_words(ty, &texels) }
    }

    pub fn write_image(&self, operands: Operands<'_>) -> Checked<()> {
        let [image, coordinates, texel] = operands.first()?;
        let mut access = self.texel_access(self.access(image)?, coordinates, operands.skip(3))?;
        let mut texel = match self.module.scalar(self.value(texel)?.ty)?.class {
            _ if self.module.scalar(self.value(texel)?.ty)?.bits == 64 => self.data(texel)?.words,
            Class::Float => self.singles(texel)?,
            Class::Signed => self.signed_words(texel)?,
            _ => self.numbers::<Int<'b>>(texel)?.into_iter().map(|component| component.low).collect(),
        };
        texel.resize(4, self.builder.int(0));
        access.fill(row::TEXEL, &texel, 4);
        self.call_image(lookup::Operation::Write, access, &[]);
        Ok(())
    }

    pub fn texel_pointer(&self, operation: Operation<'_>) -> Checked<Pointer<'b>> {
        let (ty, [image, coordinates, sample]) = match (operation.op, operation.arguments) {
            (Op::ImageTexelPointer, arguments) => (self.pointee(arguments.get(0)?)?, arguments.first()?),
            (_, arguments) => (arguments.get(0)?, arguments.skip(1).first()?),
        };
        let access = self.new_access(ty, self.load(self.pointer(image)?, ty)?)?;
        let access = self.texel_access(access, coordinates, Operands(&[ImageOperands::SAMPLE.bits(), sample]))?;
        let handle = access.handles[0];
        let found = self.call_image(lookup::Operation::Locate, access, &[Type::I32; 2]);
        Ok(Pointer { varying: found[0], ..self.new_pointer(Base::Texel, &[handle, found[1]]) })
    }

    fn access(&self, image: Id) -> Checked<Access<'b>> {
        let value = self.data(image)?;
        self.new_access(value.ty, value.words)
    }

    fn new_access(&self, ty: Id, handles: Exprs<'b>) -> Checked<Access<'b>> {
        let image = self.module.image_type(ty)?;
        require(!handles.is_empty() && handles.iter().all(|handle| handle.ty() == Type::I32))?;
        Ok(Access { image, handles, request: Request::default(), rows: SmallVec::new(), gather_offsets: Exprs::new() })
    }

    /// An access by integer coordinates.
    fn texel_access(&self, mut access: Access<'b>, coordinates: Id, operands: Operands<'_>) -> Checked<Access<'b>> {
        let mut coordinates = self.signed_words(coordinates)?;
        // The face and the layer of a cube are one coordinate.
        coordinates.truncate(3.min(access.dimensions() + usize::from(access.image.arrayed)));
        if access.image.dim == Dim::DimSubpassData {
            for (axis, coordinate) in (0..).zip(&mut coordinates).take(2) {
                *coordinate = *coordinate + self.supplied(BuiltIn::FragCoord(axis)).as_float().float_to_signed();
            }
            coordinates.push(self.supplied(BuiltIn::AttachmentLayer).as_int());
        }
        access.fill(row::COORDINATES, &coordinates, 3);
        access.request.coordinates = access.rows.len() as u32;
        self.apply_operands(&mut access, operands)?;
        Ok(access)
    }

    fn apply_operands(&self, access: &mut Access<'b>, operands: Operands<'_>) -> Checked<()> {
        let given = ImageOperands::from_bits_retain(operands.optional(0).unwrap_or(0));
        let mut ids = operands.skip(1).0.iter();
        let mut next = || ids.next().copied().ok_or(Fault::Truncated);
        if given.intersects(ImageOperands::BIAS | ImageOperands::LOD) {
            access.request.lod = if given.contains(ImageOperands::BIAS) { Lod::Bias } else { Lod::Explicit };
            access.fill(
                row::LOD,
                &if access.has_sampler() { self.singles(next()?) } else { self.signed_words(next()?) }?,
                1,
            );
        }
        if given.contains(ImageOperands::GRAD) {
            access.request.lod = Lod::Gradient;
            access.fill(row::GRADIENT_X, &self.singles(next()?)?, 3);
            access.fill(row::GRADIENT_Y, &self.singles(next()?)?, 3);
        }
        if given.intersects(ImageOperands::CONST_OFFSET | ImageOperands::OFFSET) {
            let offset = self.signed_words(next()?)?;
            if access.has_sampler() {
                access.request.offset = true;
                access.fill(row::OFFSET, &offset, 3);
            } else {
                let coordinates = access.rows.iter_mut().filter(|(row, _)| *row < row::LOD);
                coordinates.zip(offset).for_each(|((_, coordinate), offset)| *coordinate = *coordinate + offset);
            }
        } else if given.contains(ImageOperands::CONST_OFFSETS) {
            access.gather_offsets = self.signed_words(next()?)?;
        }
        if given.contains(ImageOperands::SAMPLE) {
            access.request.sample = true;
            access.fill(row::SAMPLE, &self.signed_words(next()?)?, 1);
        }
        if given.contains(ImageOperands::MIN_LOD) {
            access.request.min_lod = true;
            access.fill(row::MIN_LOD, &self.singles(next()?)?, 1);
        }
        Ok(())
    }

    fn singles(&self, id: Id) -> Checked<Exprs<'b>> {
        Ok(self.numbers(id)?.into_iter().map(Float::single).collect())
    }

    fn signed_words(&self, id: Id) -> Checked<Exprs<'b>> {
        Ok(self.numbers(id)?.into_iter().map(Int::signed_word).collect())
    }

    fn texel_type(&self, ty: Id) -> Checked<Type> {
        Ok(if self.module.scalar(ty)?.class == Class::Float { Type::F32 } else { Type::I32 })
    }

    fn read_texel(&self, operation: lookup::Operation, access: Access<'b>, ty: Id) -> Checked<Exprs<'b>> {
        if access.request.of_residency {
            return Ok(self.call_image(operation, access, &[Type::F32; 4]));
        }
        let results = self.call_image(operation, access, &[self.texel_type(ty)?; 4]);
        if self.module.scalar(ty)?.bits < 64 || operation == lookup::Operation::QueryLod {
            return self.texel_words(ty, &results);
        }
        // A format of 64 bits has only red, whose halves the routines take for red and green.
        let zero = self.builder.int(0);
        let words = [results[0], results[1], zero, zero, zero, zero, results[3], zero];
        Ok(words.into_iter().take(self.module.value_words(ty)?).collect())
    }

    /// The first results of a routine as a value of type `ty`.
    fn texel_words(&self, ty: Id, results: &[Expr<'b>]) -> Checked<Exprs<'b>> {
        let scalar = self.module.scalar(ty)?;
        let results = results.iter().take(self.module.value_words(ty)? / scalar.words());
        match (scalar.class, scalar.bits) {
            (Class::Float, 16) => Ok(results.map(|&result| retype(result, Type::F32).float_to_half()).collect()),
            (_, 32) => Ok(results.copied().collect()),
            _ => self.words_of(ty, &results.map(|&result| self.int(result)).collect::<Numbers<_>>()),
        }
    }

    pub fn view(&self, handle: Expr<'b>) -> Expr<'b> {
        self.descriptor_pointer(handle, VIEW_POINTER_OFFSET)
    }

    /// A descriptor that the shader does not reach may be stale, so this load stays where it is.
    pub fn view_pointer(&self, view: Expr<'b>, offset: u32) -> Expr<'b> {
        self.builder.load(view.at(offset), Width::Pointer, Type::Ptr, Memory::ReadOnly)[0]
    }

    fn call_image(&self, operation: lookup::Operation, mut access: Access<'b>, results: &[Type]) -> Exprs<'b> {
        access.rows.sort_by_key(|&(row, _)| row);
        let is_narrow = (self.builder.lanes() as usize) < MAX_LANES;
        let request = Request { operation, is_narrow, ..access.request };
        let writes = operation == lookup::Operation::Write;
        let guard = if writes { self.alive() } else { self.builder.bool(true) };
        let facts = if request.of_residency { None } else { self.known_facts(operation, &access.handles) };
        self.with_handles(&access.handles, results, &|handles| {
            let pointers =
                [self.view(handles[0]), self.descriptor_pointer(handles[handles.len() - 1], SAMPLER_POINTER_OFFSET)];
            if let Some(facts) = facts {
                let words = lookup::Access::new(request, facts, pointers, &access.rows).emit(guard);
                let word = |index: usize| words.get(index).copied().unwrap_or(self.builder.int(0));
                return results.iter().enumerate().map(|(index, &ty)| word(index).cast(ty)).collect();
            }
            self.builder.call(&Call {
                target: self.environment.image_routine,
                pointers,
                immediate: request.immediate(),
                guard,
                inputs: &access.rows,
                results,
                pure: !writes,
            })
        })
    }

    /// Also notes that they are wanted.
    fn known_facts(&self, operation: lookup::Operation, handles: &[Expr<'b>]) -> Option<(ViewFacts, SamplerFacts)> {
        let origin = |handle: &Expr<'b>| self.handle_origins.borrow().get(&handle.value()).copied();
        let views = origin(handles.first()?)?;
        let samplers = if operation.has_sampler() { Some(origin(handles.last()?)?) } else { None };
        let mut wanted = self.program.wanted.borrow_mut();
        wanted.views.insert(views);
        wanted.samplers.extend(samplers);
        wanted.lookups += 1;
        let known = self.program.known.as_ref()?;
        let sampler = samplers.map_or(Some(&SamplerFacts::NULL), |samplers| known.samplers.get(&samplers));
        Some((*known.views.get(&views).filter(|view| !view.has_planes)?, *sampler?))
    }
}
