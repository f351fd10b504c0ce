//! One pass over the code that can run, to learn what must be known before any of it is lowered.

mod copies;

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::{GlslStd450Op, Op, Scope, StorageClass};

use self::copies::Copies;
use super::Info;
use super::error::{Checked, Error, Fault};
use super::flow::{Condition, Function, Step};
use super::module::{Id, Instruction, Kind, Module, Operands, Variable, instruction};

/// A dynamic index into a composite of at most this many words becomes a chain of selects.
const MAX_SELECTED_WORDS: u32 = 16;

/// What is stored to a variable.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Contents {
    #[default]
    Nothing,
    /// Always this value, and always whole. Once the survey is done, it is a constant.
    Value(Id),
    Anything,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Access {
    pub contents: Contents,
    /// It has a dynamic index that only memory can serve.
    pub indexed: bool,
}

impl Access {
    fn join(self, other: Self) -> Self {
        let contents = match (self.contents, other.contents) {
            (Contents::Nothing, contents) | (contents, Contents::Nothing) => contents,
            (a, b) if a == b => a,
            _ => Contents::Anything,
        };
        Self { contents, indexed: self.indexed || other.indexed }
    }
}

#[derive(Default)]
pub struct Usage {
    pub functions: FxHashMap<Id, Function>,
    /// The variables that the code may name, global and local, in order of appearance.
    pub variables: Vec<Variable>,
    /// The values that are used after the block or loop of IR that makes them has ended.
    pub escaping: FxHashSet<Id>,
    /// By variable or parameter.
    accesses: FxHashMap<Id, Access>,
}

impl Usage {
    pub fn survey(module: &Module, info: &mut Info) -> Result<Self, Error> {
        let mut survey = Survey {
            module,
            info,
            usage: Self::default(),
            pending: vec![module.entry.function],
            pointers: FxHashMap::default(),
            arguments: FxHashMap::default(),
            copies: Copies::default(),
            scope_of: FxHashMap::default(),
            scopes: vec![],
            is_open: vec![],
        };
        let mut order = Vec::new();
        while let Some(id) = survey.pending.pop() {
            if !survey.usage.functions.contains_key(&id) {
                let function = Function::parse(module, id)?;
                survey.function(id, &function)?;
                survey.usage.functions.insert(id, function);
                order.push(id);
            }
        }
        survey.pass_accesses_to_callers(&order);
        survey.copies.resolve(module, &mut survey.usage);
        Ok(survey.usage)
    }

    pub fn access(&self, variable: &Variable) -> Access {
        let initial =
            Access { contents: variable.initializer.map_or(Contents::Nothing, Contents::Value), indexed: false };
        self.accesses.get(&variable.id).map_or(initial, |access| access.join(initial))
    }

    /// Whether anything changed.
    fn add(&mut self, root: Id, access: Access) -> bool {
        let entry = self.accesses.entry(root).or_default();
        let old = std::mem::replace(entry, entry.join(access));
        old != *entry
    }
}

#[derive(Clone, Copy)]
struct Pointer {
    class: StorageClass,
    pointee: Option<Id>,
    /// The variable or parameter that it points into. Only buffer and workgroup pointers can come from elsewhere.
    root: Id,
}

struct Survey<'a> {
    module: &'a Module,
    info: &'a mut Info,
    usage: Usage,
    pending: Vec<Id>,
    pointers: FxHashMap<Id, Pointer>,
    /// The roots that are passed to each function, by position.
    arguments: FxHashMap<(Id, usize), Vec<Id>>,
    copies: Copies,
    scope_of: FxHashMap<Id, usize>,
    scopes: Vec<usize>,
    is_open: Vec<bool>,
}

impl Survey<'_> {
    fn function(&mut self, id: Id, function: &Function) -> Result<(), Error> {
        let module = self.module;
        self.scope_of.clear();
        let head = module.functions[&id].start..function.blocks[0].words.start;
        instruction::for_each(&module.words[head], |instruction| self.define(instruction))?;
        for &step in &function.steps {
            match step {
                Step::Open | Step::OpenLoop => {
                    self.scopes.push(self.is_open.len());
                    self.is_open.push(true);
                }
                Step::Close | Step::CloseLoop => {
                    self.scopes.pop().into_iter().for_each(|scope| self.is_open[scope] = false)
                }
                Step::Break(_, Condition::If(condition) | Condition::Unless(condition)) => self.mention(condition),
                Step::Break(..) => {}
                Step::Run(block) => {
                    let block = &function.blocks[block];
                    instruction::for_each(&module.words[block.words.clone()], |instruction| self.visit(instruction))?;
                    block.moves.iter().for_each(|copy| self.mention(copy.value));
                }
            }
        }
        Ok(())
    }

    fn visit(&mut self, instruction: Instruction<'_>) -> Checked<()> {
        let arguments = instruction.operands.skip(if instruction.has_result() { 2 } else { 0 });
        let ids = match instruction.op {
            Op::Phi => &[],
            Op::CompositeExtract | Op::Load => &arguments.0[..arguments.0.len().min(1)],
            _ => arguments.0,
        };
        ids.iter().for_each(|&id| self.mention(id));
        self.define(instruction)?;
        self.note_effects(instruction.op, arguments)
    }

    /// A literal that is taken for an id here costs at most a variable that nothing reads.
    fn mention(&mut self, id: Id) {
        if let Some(&scope) = self.scope_of.get(&id) {
            if !self.is_open[scope] {
                self.usage.escaping.insert(id);
            }
        } else if let Some(variable) = self.module.variables.get(&id)
            && !self.pointers.contains_key(&id)
        {
            self.declare(*variable);
        }
    }

    fn declare(&mut self, variable: Variable) {
        // A variable that holds a pointer may start out pointing at another.
        let target = variable.initializer.and_then(|id| self.module.variables.get(&id).copied());
        for variable @ Variable { id, class, data_type, .. } in target.into_iter().chain([variable]) {
            if self.pointers.insert(id, Pointer { class, pointee: data_type, root: id }).is_none() {
                self.usage.variables.push(variable);
            }
        }
    }

    fn define(&mut self, instruction: Instruction<'_>) -> Checked<()> {
        use Op::*;
        if !instruction.has_result() {
            return Ok(());
        }
        let ([ty, id], arguments) = (instruction.operands.first()?, instruction.operands.skip(2));
        self.scope_of.extend(self.scopes.last().map(|&scope| (id, scope)));
        if instruction.op == Load && self.module.ty(ty)?.words > MAX_SELECTED_WORDS {
            self.copies.loads.insert(id, arguments.get(0)?);
        }
        let Some(pointer) = self.module.pointer_type(ty) else { return Ok(()) };
        let root = match instruction.op {
            Variable | UntypedVariableKHR => {
                self.declare(self.module.variable(instruction)?);
                return Ok(());
            }
            AccessChain | InBoundsAccessChain | CopyObject | ExpectKHR => self.chain(arguments)?,
            _ => id,
        };
        self.pointers.insert(id, Pointer { class: pointer.class, pointee: pointer.pointee, root });
        Ok(())
    }

    /// Notes the dynamic indices of an access chain, and gives its root.
    fn chain(&mut self, arguments: Operands<'_>) -> Checked<Id> {
        let base = arguments.get(0)?;
        let Some(&Pointer { class: StorageClass::Function | StorageClass::Private, pointee: Some(mut ty), root }) =
            self.pointers.get(&base)
        else {
            return Ok(self.pointers.get(&base).map_or(base, |pointer| pointer.root));
        };
        for &index in arguments.skip(1).0 {
            let composite = self.module.ty(ty)?;
            ty = match (&composite.kind, self.module.literal(index)) {
                (Kind::Struct(members), literal) => members.get(literal? as usize).ok_or(Fault::Mismatch)?.ty,
                (&Kind::Sequence { element, .. }, Ok(_)) => element,
                _ => {
                    let indexed = composite.words > MAX_SELECTED_WORDS;
                    self.usage.add(root, Access { contents: Contents::Nothing, indexed });
                    break;
                }
            };
        }
        Ok(root)
    }

    fn note_effects(&mut self, op: Op, arguments: Operands<'_>) -> Checked<()> {
        use Op::*;
        match op {
            Store => self.write(arguments.get(0)?, Some(arguments.get(1)?)),
            CopyMemory | CopyMemorySized | AtomicStore | CooperativeMatrixStoreKHR => {
                self.write(arguments.get(0)?, None)
            }
            _ if is_read_modify_write(op) => self.write(arguments.get(0)?, None),
            ExtInst if [GlslStd450Op::Modf as u32, GlslStd450Op::Frexp as u32].contains(&arguments.get(1)?) => {
                self.write(arguments.get(3)?, None);
            }
            ImageWrite => self.info.writes_memory = true,
            Kill | TerminateInvocation | DemoteToHelperInvocation => self.info.discards = true,
            BeginInvocationInterlockEXT => self.info.interlocks = true,
            ControlBarrier => {
                self.info.has_barrier |= self.module.literal(arguments.get(0)?)? != Scope::Subgroup as u32
            }
            FunctionCall => {
                let callee = arguments.get(0)?;
                self.module.functions.get(&callee).ok_or(Fault::Undefined(callee))?;
                self.pending.push(callee);
                for (position, argument) in arguments.skip(1).0.iter().enumerate() {
                    self.copies.arguments.entry((callee, position)).or_default().push(*argument);
                    if let Some(pointer) = self.pointers.get(argument) {
                        self.arguments.entry((callee, position)).or_default().push(pointer.root);
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, target: Id, value: Option<Id>) {
        use StorageClass::*;
        let Some(&Pointer { class, root, .. }) = self.pointers.get(&target) else { return };
        self.info.writes_memory |= matches!(class, StorageBuffer | Uniform | PhysicalStorageBuffer | Image);
        let contents = value.filter(|_| target == root).map_or(Contents::Anything, Contents::Value);
        self.usage.add(root, Access { contents, indexed: false });
    }

    /// What a function does to a parameter, it does to a part of each argument.
    fn pass_accesses_to_callers(&mut self, functions: &[Id]) {
        let mut callers = FxHashMap::default();
        let mut changed = Vec::new();
        for id in functions {
            for (position, &parameter) in self.usage.functions[id].parameters.iter().enumerate() {
                callers.extend(self.arguments.remove(&(*id, position)).map(|roots| (parameter, roots)));
                changed.push(parameter);
            }
        }
        while let Some(parameter) = changed.pop() {
            let (Some(roots), Some(&access)) = (callers.get(&parameter), self.usage.accesses.get(&parameter)) else {
                continue;
            };
            let contents = if access.contents == Contents::Nothing { Contents::Nothing } else { Contents::Anything };
            changed.extend(roots.iter().filter(|&&root| self.usage.add(root, Access { contents, ..access })));
        }
    }
}

pub fn is_read_modify_write(op: Op) -> bool {
    use Op::*;
    matches!(op, AtomicExchange | AtomicCompareExchange | AtomicCompareExchangeWeak)
        || matches!(
            op,
            AtomicIIncrement | AtomicIDecrement | AtomicIAdd | AtomicISub | AtomicAnd | AtomicOr | AtomicXor
        )
        || matches!(
            op,
            AtomicSMin | AtomicUMin | AtomicSMax | AtomicUMax | AtomicFAddEXT | AtomicFMinEXT | AtomicFMaxEXT
        )
}
