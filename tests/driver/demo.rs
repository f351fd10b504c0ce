//! `kiln demo`.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use crate::support::{command, tiers};

struct Run {
    report: String,
    log: String,
    png: Vec<u8>,
}

fn demo(folder: &Path, tier: &str) -> Run {
    demo_with(folder, tier, &[])
}

fn demo_with(folder: &Path, tier: &str, flags: &[&str]) -> Run {
    let mut kiln = command(env!("CARGO_BIN_EXE_kiln"));
    kiln.args(["demo", "--width", "160", "-o", "a picture.png"]).args(flags).current_dir(folder);
    // The driver is linked in, so the loader must not be needed.
    kiln.env("VK_ICD_FILENAMES", "/none").env("VK_DRIVER_FILES", "/none");
    let output =
        kiln.env("KILN_CACHE_DIR", "cache").env("KILN_LOG", "pipeline").env("KILN_ISA", tier).output().unwrap();
    let [report, log] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{log}");
    Run { report, log, png: fs::read(folder.join("a picture.png")).unwrap() }
}

#[test]
fn the_second_run_compiles_nothing_and_damaged_binaries_are_replaced() {
    let (folder, tier) = (tempfile::tempdir().unwrap(), tiers().pop().unwrap());
    let first = demo(folder.path(), tier);
    assert!(first.report.contains("compiled 6 pipelines") && first.log.contains("compiled in"), "{}", first.report);

    let second = demo(folder.path(), tier);
    assert!(second.report.contains("made 6 pipelines from saved binaries"), "{}", second.report);
    assert!(!second.log.contains("compiled in"), "{}", second.log);
    assert!(second.png == first.png);

    let saved = folder.path().join("cache/demo.binaries");
    let mut bytes = fs::read(&saved).unwrap();
    bytes[300] ^= 1;
    fs::write(&saved, bytes).unwrap();
    let third = demo(folder.path(), tier);
    assert!(third.report.contains("compiled") && third.png == first.png, "{}", third.report);
}

#[test]
fn every_tier_draws_the_picture_in_the_docs() {
    let folder = tempfile::tempdir().unwrap();
    let pictures: Vec<_> = tiers().into_iter().map(|tier| demo(folder.path(), tier).png).collect();
    assert!(pictures.iter().all(|picture| *picture == pictures[0]));

    insta::assert_snapshot!("pixels", digest(&pictures[0]));
    assert_alike(&pictures[0], include_bytes!("../../docs/demo.png"));
}

#[test]
fn the_path_traced_picture_is_the_same_on_every_tier_and_from_binaries() {
    let (folder, tiers) = (tempfile::tempdir().unwrap(), tiers());
    let runs = Vec::from_iter(
        tiers.iter().chain(tiers.last()).map(|tier| demo_with(folder.path(), tier, &["--path-traced", "2"])),
    );
    assert!(runs.iter().all(|run| run.png == runs[0].png));
    let last = runs.last().unwrap();
    assert!(last.report.contains("made 3 pipelines from saved") && !last.log.contains("compiled in"), "{}", last.log);
    insta::assert_snapshot!("traced", digest(&last.png));
    assert_alike(&last.png, include_bytes!("../../docs/demo-traced.png"));
}

fn digest(png: &[u8]) -> String {
    let (mut reader, mut rows) = (png::Decoder::new(Cursor::new(png)).read_info().unwrap(), blake3::Hasher::new());
    while let Some(row) = reader.next_row().unwrap() {
        rows.update(row.data());
    }
    rows.finalize().to_string()
}

#[track_caller]
fn assert_alike(drawn: &[u8], shown: &[u8]) {
    let (drawn, shown) = (thumbnail(drawn), thumbnail(shown));
    // Fine patterns come out a little differently at this size.
    let error = drawn.iter().zip(&shown).map(|(a, b)| (a - b).abs()).sum::<f32>() / drawn.len() as f32;
    assert!(error < 2.5, "the blocks differ by {error} on average; draw the picture in docs again if that is meant");
}

/// The mean colours of 16×9 blocks.
fn thumbnail(png: &[u8]) -> Vec<f32> {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width as usize;
    let side = width / 16;
    let mut means = vec![0.0; 16 * 9 * 3];
    for (i, &byte) in bytes.iter().enumerate() {
        let (x, y) = (i / 3 % width, i / 3 / width);
        means[(y / side * 16 + x / side) * 3 + i % 3] += f32::from(byte) / (side * side) as f32;
    }
    means
}
