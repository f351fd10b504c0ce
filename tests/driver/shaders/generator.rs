//! Random programs, each both as GLSL and as a Rust closure that does the same.

/// SplitMix64.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn word(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 32) as u32
    }

    pub fn below(&mut self, bound: u32) -> u32 {
        self.word() % bound
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len() as u32) as usize]
    }
}

/// More than any tier has registers.
pub const VARIABLES: usize = 40;
pub const ARRAY_LENGTH: usize = 20;

pub struct State {
    pub variables: [u32; VARIABLES],
    pub array: [u32; ARRAY_LENGTH],
    /// The same in all lanes.
    pub group: u32,
    /// Of the loops that are running, innermost last.
    pub counters: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

pub struct Code<T> {
    pub glsl: String,
    pub run: Box<dyn Fn(&mut State) -> T>,
}

fn code<T>(glsl: String, run: impl Fn(&mut State) -> T + 'static) -> Code<T> {
    Code { glsl, run: Box::new(run) }
}

/// GLSL with `A` and `B` for the operands, and its meaning.
type Operator<T> = (&'static str, fn(u32, u32) -> T);

const OPERATORS: [Operator<u32>; 18] = [
    ("(A + B)", u32::wrapping_add),
    ("(A - B)", u32::wrapping_sub),
    ("(A * B)", u32::wrapping_mul),
    ("(A ^ B)", |a, b| a ^ b),
    ("(A | B)", |a, b| a | b),
    ("(A & ~B)", |a, b| a & !b),
    ("(A << (B & 31u))", u32::wrapping_shl),
    ("(A >> (B & 31u))", u32::wrapping_shr),
    ("uint(int(A) >> (B & 31u))", |a, b| (a as i32).wrapping_shr(b) as u32),
    ("(A / (B | 1u))", |a, b| a / (b | 1)),
    ("(A % 7u + B / 10u)", |a, b| a % 7 + b / 10),
    ("uint(int(A) / int(B & 255u | 2u))", |a, b| (a as i32 / (b & 255 | 2) as i32) as u32),
    ("min(A, B)", u32::min),
    ("uint(max(int(A), int(B)))", |a, b| (a as i32).max(b as i32) as u32),
    ("uint(uint64_t(A) * uint64_t(B) >> 20)", |a, b| ((u64::from(a) * u64::from(b)) >> 20) as u32),
    ("(uint(int8_t(A)) + uint(uint16_t(B)))", |a, b| (a as i8 as u32).wrapping_add(b & 0xffff)),
    // The tools fold constant floats inexactly, so these add a zero that they cannot see.
    ("floatBitsToUint(float(A + gl_WorkGroupID.y) / float(B + gl_WorkGroupID.y | 1u))", |a, b| {
        (a as f32 / (b | 1) as f32).to_bits()
    }),
    ("uint(sqrt(float(A + gl_WorkGroupID.y)) + floor(float(B >> 9) / 4))", |a, b| {
        ((a as f32).sqrt() + ((b >> 9) as f32 / 4.0).floor()) as u32
    }),
];

/// Their last bits are the driver's to choose, so only its tiers can be compared.
const INEXACT_OPERATORS: [&str; 5] = [
    "floatBitsToUint(sin(float(A & 1023u)) * float(B) + 0.1)",
    "floatBitsToUint(pow(float(A & 255u) + 0.5, float(B & 15u) * 0.3))",
    "floatBitsToUint(atan(float(int(A)), float(B) + 1))",
    "floatBitsToUint(dot(normalize(vec3(A, B, 1)), vec3(0.3, 0.5, 0.7)))",
    "packHalf2x16(smoothstep(0.1, 0.9, unpackUnorm2x16(A)) * unpackSnorm2x16(B))",
];

const CONDITIONS: [Operator<bool>; 4] = [
    ("A < B", |a, b| a < b),
    ("int(A) >= int(B)", |a, b| a as i32 >= b as i32),
    ("((A ^ B) & 1u) == 0u", |a, b| (a ^ b) & 1 == 0),
    ("(A & 3u) != 0u && (B & 2u) == 0u", |a, b| a & 3 != 0 && b & 2 == 0),
];

/// What a statement may jump out of.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: u32,
    loops: usize,
    breakable: bool,
}

pub struct Generator {
    pub random: Random,
    pub inexact: bool,
}

impl Generator {
    /// The body of a function without a result.
    pub fn function(&mut self) -> Code<Flow> {
        self.statements(5, Nesting::default())
    }

    fn expression(&mut self, depth: u32, nesting: Nesting) -> Code<u32> {
        let (variable, word) = (self.random.below(VARIABLES as u32) as usize, self.random.word());
        match self.random.below(if depth == 0 { 6 } else { 14 }) {
            0 => code(format!("{word}u"), move |_| word),
            1 => code("gl_WorkGroupID.x".into(), |state| state.group),
            2 if nesting.loops > 0 => {
                let level = variable % nesting.loops;
                code(format!("i{level}"), move |state| state.counters[state.counters.len() - nesting.loops + level])
            }
            2..=5 => code(format!("v[{variable}]"), move |state| state.variables[variable]),
            6 => {
                let index = self.index(nesting);
                code(format!("array[{}]", index.glsl), move |state| state.array[(index.run)(state)])
            }
            7 => {
                let (test, [a, b]) =
                    (self.condition(depth - 1, nesting), [(); 2].map(|()| self.expression(depth - 1, nesting)));
                code(format!("({} ? {} : {})", test.glsl, a.glsl, b.glsl), move |state| {
                    (if (test.run)(state) { &a } else { &b }.run)(state)
                })
            }
            8 | 9 if self.inexact => {
                let operator: Operator<u32> =
                    (*self.random.pick(&INEXACT_OPERATORS), |_, _| unreachable!("it has no meaning in Rust"));
                self.apply(operator, depth - 1, nesting)
            }
            _ => {
                let operator = *self.random.pick(&OPERATORS);
                self.apply(operator, depth - 1, nesting)
            }
        }
    }

    fn apply<T: 'static>(&mut self, (template, meaning): Operator<T>, depth: u32, nesting: Nesting) -> Code<T> {
        let [a, b] = [(); 2].map(|()| self.expression(depth, nesting));
        let operand = |word: &str| {
            if word == "A" {
                a.glsl.clone()
            } else if word == "B" {
                b.glsl.clone()
            } else {
                word.into()
            }
        };
        let boundaries = |letter: char| !letter.is_alphanumeric();
        let glsl = template.split_inclusive(boundaries).map(|token| {
            let word = token.trim_end_matches(boundaries);
            operand(word) + &token[word.len()..]
        });
        code(glsl.collect(), move |state| meaning((a.run)(state), (b.run)(state)))
    }

    fn condition(&mut self, depth: u32, nesting: Nesting) -> Code<bool> {
        let operator = *self.random.pick(&CONDITIONS);
        self.apply(operator, depth, nesting)
    }

    fn index(&mut self, nesting: Nesting) -> Code<usize> {
        let value = self.expression(0, nesting);
        code(format!("{} % {ARRAY_LENGTH}u", value.glsl), move |state| (value.run)(state) as usize % ARRAY_LENGTH)
    }

    fn statements(&mut self, count: u32, nesting: Nesting) -> Code<Flow> {
        let statements: Vec<_> = (0..count).map(|_| self.statement(nesting)).collect();
        code(statements.iter().map(|statement| statement.glsl.as_str()).collect(), move |state| {
            in_turn(&statements, state)
        })
    }

    fn block(&mut self, nesting: Nesting) -> Code<Flow> {
        let count = 1 + self.random.below(3);
        self.statements(count, Nesting { depth: nesting.depth + 1, ..nesting })
    }

    fn statement(&mut self, nesting: Nesting) -> Code<Flow> {
        match self.random.below(if nesting.depth >= 4 { 7 } else { 13 }) + u32::from(nesting.depth == 0) * 4 {
            0 | 1 => self.jump(nesting),
            2 => {
                let (index, value) = (self.index(nesting), self.expression(1, nesting));
                code(format!("array[{}] ^= {};\n", index.glsl, value.glsl), move |state| {
                    state.array[(index.run)(state)] ^= (value.run)(state);
                    Flow::Next
                })
            }
            3..7 => {
                let (target, value) = (self.random.below(VARIABLES as u32) as usize, self.expression(2, nesting));
                code(format!("v[{target}] += {};\n", value.glsl), move |state| {
                    state.variables[target] = state.variables[target].wrapping_add((value.run)(state));
                    Flow::Next
                })
            }
            7..10 => {
                let (test, [a, b]) = (self.condition(1, nesting), [(); 2].map(|()| self.block(nesting)));
                let glsl = format!("if ({}) {{\n{}}} else {{\n{}}}\n", test.glsl, a.glsl, b.glsl);
                code(glsl, move |state| (if (test.run)(state) { &a } else { &b }.run)(state))
            }
            10 | 13 => self.switch(nesting),
            _ => self.repetition(nesting),
        }
    }

    fn jump(&mut self, nesting: Nesting) -> Code<Flow> {
        let (word, flow) = match self.random.below(5) {
            0 | 1 if nesting.loops > 0 => ("continue", Flow::Continue),
            0..4 if nesting.breakable => ("break", Flow::Break),
            _ => ("return", Flow::Return),
        };
        let test = self.condition(0, nesting);
        code(format!("if ({}) {word};\n", test.glsl), move |state| if (test.run)(state) { flow } else { Flow::Next })
    }

    fn switch(&mut self, nesting: Nesting) -> Code<Flow> {
        let (selector, default) = (self.expression(1, nesting), self.random.below(4) as usize);
        let cases: Vec<_> = (0..3)
            .map(|position| {
                let (body, breaks) = (self.block(Nesting { breakable: true, ..nesting }), self.random.below(2) == 0);
                let label = if position == default { "default".into() } else { format!("case {position}u") };
                code(format!("{label}:\n{}{}", body.glsl, if breaks { "break;\n" } else { "" }), move |state| {
                    match (body.run)(state) {
                        Flow::Next if breaks => Flow::Break,
                        flow => flow,
                    }
                })
            })
            .collect();
        let glsl = format!(
            "switch ({} & 3u) {{\n{}}}\n",
            selector.glsl,
            String::from_iter(cases.iter().map(|case| case.glsl.as_str()))
        );
        code(glsl, move |state| {
            let chosen = (selector.run)(state) as usize & 3;
            match in_turn(&cases[if chosen == 3 { default } else { chosen }..], state) {
                Flow::Break => Flow::Next,
                flow => flow,
            }
        })
    }

    fn repetition(&mut self, nesting: Nesting) -> Code<Flow> {
        let (bound, tests_last) = (self.expression(1, nesting), self.random.below(3) == 0);
        let body = self.block(Nesting { loops: nesting.loops + 1, breakable: true, ..nesting });
        let (i, n) = (format!("i{}", nesting.loops), format!("n{}", nesting.loops));
        let glsl = match tests_last {
            true => {
                format!("{{ uint {i} = 0u, {n} = {} & 3u; do {{\n{}}} while (++{i} < {n}); }}\n", bound.glsl, body.glsl)
            }
            false => format!("for (uint {i} = 0u, {n} = {} & 3u; {i} < {n}; {i}++) {{\n{}}}\n", bound.glsl, body.glsl),
        };
        code(glsl, move |state| {
            for counter in 0..((bound.run)(state) & 3).max(tests_last.into()) {
                state.counters.push(counter);
                let flow = (body.run)(state);
                state.counters.pop();
                match flow {
                    Flow::Break => break,
                    Flow::Return => return flow,
                    Flow::Next | Flow::Continue => {}
                }
            }
            Flow::Next
        })
    }
}

fn in_turn(statements: &[Code<Flow>], state: &mut State) -> Flow {
    statements.iter().map(|statement| (statement.run)(state)).find(|&flow| flow != Flow::Next).unwrap_or(Flow::Next)
}
