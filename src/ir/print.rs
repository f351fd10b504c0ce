//! The IR as text, for logs, executable properties and snapshots.

use std::fmt::{self, Display, Formatter};

use super::{Function, Op, Type, Value, Width};

impl Display for Function {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        // Numbering in order of appearance keeps the text steady when a pass leaves gaps.
        let mut numbers = vec![None; self.value_count()];
        let results = self.insts.iter().flat_map(|inst| inst.results.iter());
        results.enumerate().for_each(|(number, value)| numbers[value.index()] = Some(number));
        let name = |value: Value| match (self.constant_bits(value), self.type_of(value)) {
            (None, _) => numbers[value.index()].map_or("?".into(), |number| format!("v{number}")),
            _ if self.is_undefined(value) => "undefined".into(),
            (Some(bits), Type::Bool) => (bits != 0).to_string(),
            (Some(bits), Type::F32) => format!("{:?}", f32::from_bits(bits)),
            (Some(bits @ 0..0x1_0000), _) => bits.to_string(),
            (Some(bits), _) => format!("{bits:#x}"),
        };

        let mut depth = 0usize;
        for inst in &self.insts {
            depth = depth.saturating_sub(matches!(inst.op, Op::EndBlock(_) | Op::EndLoop).into());
            let results = inst.results.iter().map(|value| format!("{}: {:?}", name(value), self.type_of(value)));
            let results = results.collect::<Vec<_>>().join(", ").to_lowercase();
            let args = inst.args.iter().map(|&arg| name(arg)).collect::<Vec<_>>().join(", ");
            let line = format!("{results}{}{} {args}", if results.is_empty() { "" } else { " = " }, inst.op);
            writeln!(out, "{:indent$}{}", "", line.trim_end(), indent = 2 * depth)?;
            depth += usize::from(matches!(inst.op, Op::Block(_) | Op::Loop));
        }
        Ok(())
    }
}

impl Display for Op {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let access =
            |width: Width, contiguous| format!("{}{}", 8 * width.bytes(), if contiguous { ".contiguous" } else { "" });
        let sign = |negate| if negate { '-' } else { '+' };
        let text = match *self {
            Self::Unary(op) => format!("{op:?}"),
            Self::Binary(op) => format!("{op:?}"),
            Self::Compare(op) => format!("{op:?}"),
            Self::Double(op) => format!("double.{op:?}"),
            Self::Fma { negate_product, negate_addend } => {
                format!("fma{}{}", sign(negate_product), sign(negate_addend))
            }
            Self::QuadSwizzle(pattern) => format!("quadswizzle.{pattern:02x}"),
            Self::Load { width, memory, contiguous } => format!("load{}.{memory:?}", access(width, contiguous)),
            Self::LoadWithin { width, memory } => format!("loadwithin{}.{memory:?}", access(width, false)),
            Self::Store { width, contiguous } => format!("store{}", access(width, contiguous)),
            Self::LoadQuads { memory } => format!("loadquads.{memory:?}"),
            Self::Call { immediate, rows, .. } => format!("call.{immediate:x} rows={rows:#x}"),
            Self::Get(var) => format!("get var{}", var.index()),
            Self::Set(var) => format!("set var{}", var.index()),
            Self::Block(label) => format!("block b{}", label.index()),
            Self::EndBlock(label) => format!("end b{}", label.index()),
            Self::Break(label) => format!("break b{} if", label.index()),
            op => format!("{op:?}"),
        };
        out.write_str(&text.to_lowercase())
    }
}
