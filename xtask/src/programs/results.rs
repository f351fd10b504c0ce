//! Comparing the files that a program left on two drivers.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::compare;

/// Both folders must hold the same results, and at least one.
pub fn compare(actual: &Path, expected: &Path) -> Result<()> {
    let (names, expected_names) = (result_names(actual)?, result_names(expected)?);
    ensure!(!expected_names.is_empty(), "there is nothing to compare in {}", expected.display());
    ensure!(names == expected_names, "{} holds {names:?}, not {expected_names:?}", actual.display());
    for name in names {
        let (actual, expected) = (actual.join(&name), expected.join(&name));
        compare_files(&actual, &expected)
            .with_context(|| format!("{} differs from {}", actual.display(), expected.display()))?;
    }
    Ok(())
}

fn result_names(folder: &Path) -> Result<BTreeSet<OsString>> {
    let mut names = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.path().extension().is_some_and(|kind| kind == "png" || kind == "logits" || kind == "verdicts") {
            names.insert(entry.file_name());
        }
    }
    Ok(names)
}

fn compare_files(actual: &Path, expected: &Path) -> Result<()> {
    match actual.extension().and_then(|kind| kind.to_str()) {
        Some("png") => compare::pixels(&read_rgba(actual)?, &read_rgba(expected)?),
        Some("logits") => compare::logits(&fs::read(actual)?, &fs::read(expected)?),
        _ => {
            ensure!(fs::read(actual)? == fs::read(expected)?, "the texts are not the same");
            Ok(())
        }
    }
}

fn read_rgba(path: &Path) -> Result<Vec<u8>> {
    let mut decoder = png::Decoder::new(BufReader::new(File::open(path)?));
    decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    let mut reader = decoder.read_info()?;
    let mut pixels = vec![0; reader.output_buffer_size().context("the picture is too large")?];
    ensure!(reader.next_frame(&mut pixels)?.color_type == png::ColorType::Rgba, "the picture is not in colour");
    Ok(pixels)
}

#[test]
fn missing_blank_and_different_pictures_do_not_pass() {
    let folder_with = |pictures: &[(&str, [u8; 6])]| {
        let folder = tempfile::tempdir().unwrap();
        for (name, two_pixels) in pictures {
            let mut encoder = png::Encoder::new(File::create(folder.path().join(name)).unwrap(), 2, 1);
            encoder.set_color(png::ColorType::Rgb);
            encoder.write_header().unwrap().write_image_data(two_pixels).unwrap();
        }
        folder
    };
    let agree = |actual, expected| compare(folder_with(actual).path(), folder_with(expected).path()).is_ok();
    const RED_BLUE: [u8; 6] = [200, 0, 0, 0, 0, 200];
    assert!(agree(&[("a.png", [201, 0, 0, 0, 0, 199])], &[("a.png", RED_BLUE)]));
    assert!(!agree(&[("a.png", [200, 0, 0, 0, 200, 0])], &[("a.png", RED_BLUE)]));
    assert!(!agree(&[("a.png", RED_BLUE)], &[("a.png", RED_BLUE), ("b.png", RED_BLUE)]));
    assert!(!agree(&[("a.png", [9; 6])], &[("a.png", [9; 6])]));
    assert!(!agree(&[], &[]));
}
