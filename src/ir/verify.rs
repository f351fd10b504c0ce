//! Checks the IR's invariants:
//!
//! 1. Blocks and loops nest, and a break names an open block.
//! 2. A value is used only after its definition, inside the region that holds it.
//! 3. Arguments and results have the types that their operation asks for.
//! 4. Nothing falls into the end of a block.

use super::{Binary, Compare, Function, Inst, Op, Regions, Type, Unary, Width};

#[derive(Debug, thiserror::Error)]
#[error("instruction {position} ({op}) {reason}")]
pub struct Fault {
    position: usize,
    op: Op,
    reason: &'static str,
}

pub fn verify(function: &Function) -> Result<(), Fault> {
    let regions = Regions::new(function);
    let mut visible_until: Vec<_> =
        function.values().map(|value| function.constant_bits(value).map(|_| usize::MAX)).collect();
    let mut previous: Option<&Inst> = None;
    for (position, inst) in function.insts.iter().enumerate() {
        let require = |holds: bool, reason| if holds { Ok(()) } else { Err(Fault { position, op: inst.op, reason }) };
        let region = &regions.all[regions.at(position)];
        let is_visible = |index: usize| visible_until.get(index).is_some_and(|until| *until >= Some(position));
        require(inst.args.iter().all(|arg| is_visible(arg.index())), "uses a value that is out of sight")?;
        let args: Vec<Type> = inst.args.iter().map(|&arg| function.type_of(arg)).collect();
        let results: Vec<Type> = function.result_types(inst).collect();
        let fits = |receiver: usize, values: &[Type]| {
            function.result_types(&function.insts[receiver]).eq(values.iter().copied())
        };
        match inst.op {
            Op::Block(_) | Op::Loop => require(region.end > position && args == results, "opens a region wrongly")?,
            Op::EndLoop => require(region.is_loop && fits(region.start, &args), "does not match its loop")?,
            Op::EndBlock(label) => {
                require(function.insts[region.start].op == Op::Block(label), "closes another region")?;
                require(previous.is_some_and(|inst| ends_flow(function, inst)), "is fallen into")?;
            }
            Op::Break(label) => {
                let target = &regions.all[regions.of_label(label)];
                let is_open = function.insts[target.start].op == Op::Block(label)
                    && (target.start..target.end).contains(&position);
                require(is_open, "names no open block")?;
                require(args.first() == Some(&Type::Bool) && fits(target.end, &args[1..]), "does not match its block")?;
            }
            op => require(is_well_typed(function, op, &args, &results), "has the wrong types")?,
        }
        let scope = if matches!(inst.op, Op::EndBlock(_)) { &regions.all[region.parent] } else { region };
        inst.results.iter().for_each(|result| visible_until[result.index()] = Some(scope.end));
        previous = Some(inst);
    }
    Ok(())
}

fn ends_flow(function: &Function, inst: &Inst) -> bool {
    inst.op == Op::EndLoop || matches!(inst.op, Op::Break(_)) && function.constant_bits(inst.args[0]) == Some(1)
}

fn is_well_typed(function: &Function, op: Op, args: &[Type], results: &[Type]) -> bool {
    use Type::{Bool, F32, I32, Ptr};
    let are_words = |types: &[Type]| types.iter().all(|ty| matches!(ty, I32 | F32));
    let fills = |width: Width, types: &[Type]| match width {
        Width::Pointer => types == [Ptr],
        Width::Byte | Width::Half => types == [I32],
        Width::Words(count) => (1..=4).contains(&count) && types.len() == width.value_count() && are_words(types),
    };
    match (op, args, results) {
        (Op::Params | Op::Data, [], [Ptr]) | (Op::LaneIndex, [], [I32]) | (Op::Active, [], [Bool]) => true,
        (Op::Unary(Unary::Bitcast), [I32], [F32]) | (Op::Unary(Unary::Bitcast), [F32], [I32]) => true,
        (Op::Unary(Unary::SignedToFloat | Unary::HalfToFloat), ..) => (args, results) == (&[I32], &[F32]),
        (Op::Unary(Unary::FloatToSigned | Unary::RoundToSigned | Unary::FloatToHalf), ..) => {
            (args, results) == (&[F32], &[I32])
        }
        (Op::Unary(_), [F32], [F32]) | (Op::Fma { .. }, [F32, F32, F32], [F32]) => true,
        (Op::Binary(Binary::FAdd | Binary::FSub | Binary::FMul | Binary::FDiv | Binary::FMin | Binary::FMax), ..) => {
            (args, results) == (&[F32, F32], &[F32])
        }
        (Op::Binary(Binary::And | Binary::Or | Binary::Xor), [Bool, Bool], [Bool])
        | (Op::Binary(_), [I32, I32], [I32]) => true,
        (Op::Compare(Compare::Eq | Compare::Ne | Compare::SLt | Compare::SLe | Compare::ULt | Compare::ULe), ..) => {
            (args, results) == (&[I32, I32], &[Bool])
        }
        (Op::Compare(_), [F32, F32], [Bool]) | (Op::Ballot, [Bool], [I32]) | (Op::LaneBit, [I32], [Bool]) => true,
        (Op::Double(op), _, [I32, I32]) => args == &[I32; 6][..2 * op.operand_count()],
        (Op::Select, [Bool, a, b], [result]) => a == result && b == result,
        (Op::PtrAdd, [Ptr, I32], [Ptr]) | (Op::PtrFromWords, [I32, I32], [Ptr]) => true,
        (Op::First, [value, Bool], _) | (Op::Shuffle, [value, I32], _) | (Op::QuadSwizzle(_), [value], _) => {
            results == [*value] && are_words(results)
        }
        (Op::Load { width, .. }, [Ptr, I32, Bool], _) | (Op::LoadWithin { width, .. }, [Ptr, I32, Bool, I32], _) => {
            fills(width, results)
        }
        (Op::Store { width, .. }, [Ptr, I32, Bool, values @ ..], []) => fills(width, values),
        (Op::LoadQuads { .. }, [Ptr, I32], [I32 | F32]) | (Op::StoreQuads, [Ptr, I32, Bool, I32 | F32], []) => true,
        (Op::Call { rows, .. }, [Ptr, Ptr, Ptr, Bool, inputs @ ..], _) => {
            inputs.len() == rows.count_ones() as usize && are_words(inputs) && are_words(results)
        }
        (Op::Barrier | Op::Fence, [], []) => true,
        (Op::Get(var), [], [ty]) | (Op::Set(var), [ty], []) => function.var_type(var) == *ty,
        _ => false,
    }
}
