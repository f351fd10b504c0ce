use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::*;
use crate::pipeline::{Recipe, ShaderModule, ShaderRecipe, StageState};

fn sample_source(seed: u32) -> StageSource {
    let module = ShaderModule::new(&[spirv::MAGIC_NUMBER, 0x10000, 0, seed, 0, 4 << 16 | 71, 1, 1, 5]);
    let shader = ShaderRecipe::new(module.id, "ma\nin".into(), &[(5, u64::MAX)], Default::default());
    StageSource::new(Recipe { shader: Some(shader), state: StageState::Compute }, Some(&module))
}

impl Binary {
    /// A binary that is sound but for its code, which no test may load.
    pub(crate) fn sample(seed: u32) -> Self {
        Self::assemble(&sample_source(seed), Isa::Portable, &[0xff; 100])
    }
}

/// The same cases on every run.
pub fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, failure_persistence: None, ..Default::default() }
}

fn with_new_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len() - size_of::<Key>());
    bytes.extend(checksum(&bytes).0);
    bytes
}

#[test]
fn the_source_comes_back_whole() {
    let (original, restored) = (sample_source(1), Binary::sample(1).source().unwrap().into_stage().unwrap());
    assert_eq!((restored.recipe, restored.spirv), (original.recipe, original.spirv));
}

#[test]
fn the_shader_is_readable_whatever_becomes_of_the_state() {
    let description = r#"{"entry_point":"main","specialization":[[1,2]],"layout":7,"state":{"Mesh":{}},"new":1}"#;
    let source = EmbeddedSource::decode(&[description.as_bytes(), b"\n\x01\0\0\0"].concat()).unwrap();
    let shader = source.shader.as_ref().unwrap();
    assert_eq!((&shader.module.spirv[..], &shader.specialization[..]), (&[1][..], &[(1, 2)][..]));
    assert!(source.into_stage().is_err());
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let bytes = Binary::sample(1).bytes().to_vec();
    assert!((0..bytes.len()).all(|length| Binary::parse(bytes[..length].to_vec()).is_err()));
    for bit in 0..bytes.len() * 8 {
        let mut damaged = bytes.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert!(Binary::parse(damaged).is_err(), "bit {bit}");
    }
}

#[test]
fn a_section_cannot_claim_more_than_the_limit() {
    let mut bytes = Binary::sample(1).bytes().to_vec();
    bytes[Header::BYTES..][..4].fill(0xff);
    let error = Binary::parse(with_new_checksum(bytes)).unwrap().code().unwrap_err();
    assert!(error.to_string().contains("limit on decompressed size"), "{error}");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_bytes_under_a_right_checksum_cause_a_panic(changes in prop::collection::vec(any::<(Index, u8)>(), 1..6)) {
        let mut bytes = Binary::sample(1).bytes().to_vec();
        changes.into_iter().for_each(|(index, byte)| *index.get_mut(&mut bytes) = byte);
        let bytes = with_new_checksum(bytes);
        if let Ok(binary) = Binary::parse(bytes.clone()) {
            prop_assert_eq!(binary.bytes(), bytes);
            prop_assert!(binary.footprint() >= binary.bytes().len());
            prop_assert!(binary.verify().is_err() || binary.source().is_ok());
            prop_assert!(!binary.header().tier().contains(char::is_control));
            drop(binary.source().and_then(EmbeddedSource::into_stage));
        }
    }
}
