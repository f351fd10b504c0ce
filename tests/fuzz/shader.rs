#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

const HEADER_WORDS: usize = 5;

fuzz_target!(|input: &[u8]| vulkan_kiln::fuzzing::shader(input));

// Changes to bytes mostly break the stream of instructions, which the parser refuses at once. These keep it whole.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut dice = fastrand::Rng::with_seed(seed.into());
    let words: Vec<u32> = data[..size].as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    let (header, mut rest) = words.split_at(HEADER_WORDS.min(words.len()));
    let next = || rest.split_off(..(*rest.first()? as usize >> 16).max(1)).map(<[u32]>::to_vec);
    let mut instructions: Vec<_> = std::iter::from_fn(next).collect();
    if instructions.len() < 2 || dice.u8(..5) == 0 {
        return fuzzer_mutate(data, size, max_size);
    }
    change(&mut instructions, header[3], &mut dice);
    let bytes = header.iter().chain(instructions.iter().flatten()).flat_map(|word| word.to_le_bytes());
    data[..max_size].iter_mut().zip(bytes).map(|(place, byte)| *place = byte).count()
});

fn change(instructions: &mut Vec<Vec<u32>>, id_bound: u32, dice: &mut fastrand::Rng) {
    let [chosen, other] = [(); 2].map(|()| dice.usize(..instructions.len()));
    let (mut words, donor) = (instructions[chosen].clone(), instructions[other].clone());
    let at = dice.usize(..words.len());
    match dice.u8(..10) {
        0 => return drop(instructions.remove(chosen)),
        1 => return instructions.insert(other, words),
        2 => return instructions.swap(chosen, other),
        3 => words.truncate(at + 1),
        4 => words.push(dice.u32(..=id_bound)),
        5 => words[at] = dice.u32(..=id_bound),
        6 => words[at] = words[at].wrapping_add_signed(dice.i32(-4..=4)),
        7 => words[at] = (1u64 << dice.u32(..=32)).wrapping_sub(dice.u64(..2)) as u32,
        _ => words[at] = donor[at.min(donor.len() - 1)],
    }
    words[0] = (words.len() as u32) << 16 | words[0] & 0xffff;
    instructions[chosen] = words;
}
