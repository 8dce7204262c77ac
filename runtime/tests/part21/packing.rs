//! Gzip and zip.

use std::io::Write;

use express_runtime::part21::ReadErrorKind;
use flate2::write::{DeflateEncoder, GzEncoder};
use flate2::{Compression, Crc};

use crate::forms::{assert_clean, clean};
use crate::{reader, refusal};

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn zip(is_deflated: bool, files: &[(&str, &str)]) -> Vec<u8> {
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    let wide = |number: usize| (number as u32).to_le_bytes();
    for (name, text) in files {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        let data = if is_deflated { encoder.finish().unwrap() } else { text.as_bytes().to_vec() };
        let mut checksum = Crc::new();
        checksum.update(text.as_bytes());
        let method = [20, 0, 0, 0, 8 * u8::from(is_deflated), 0, 0, 0, 0, 0];
        let sizes =
            [checksum.sum().to_le_bytes(), wide(data.len()), wide(text.len()), wide(name.len())];
        let fields = [&method, sizes.as_flattened()].concat();
        let offset = wide(archive.len());
        directory.extend(
            [b"PK\x01\x02\x14\0", &fields[..], &[0; 10], &offset, name.as_bytes()].concat(),
        );
        archive.extend([b"PK\x03\x04", &fields[..], name.as_bytes(), &data].concat());
    }
    let count = [files.len() as u8, 0].repeat(2);
    let (size, offset) = (wide(directory.len()), wide(archive.len()));
    [&archive, &directory, &b"PK\x05\x06\0\0\0\0"[..], &count, &size, &offset, &[0; 2]].concat()
}

#[test]
fn gzip_of_one_member_or_several() {
    let text = clean();
    assert_clean(gzip(&text));
    assert_clean([gzip(&text[..50]), gzip(&text[50..])].concat());
}

#[test]
fn zip_stored_or_deflated() {
    assert_clean(zip(false, &[("part", &clean())]));
    assert_clean(zip(true, &[("part.ifc", &format!("\u{FEFF}{}", clean()))]));
}

#[test]
fn the_exchange_file_is_chosen_from_an_archive() {
    assert_clean(zip(true, &[("a.txt", ""), ("__MACOSX/._b.stp", ""), ("b.STP", &clean())]));
    assert_clean(zip(true, &[("b.stp", ""), ("ISO-10303.p21", &clean())]));
    assert_eq!(
        refusal(zip(true, &[("a.stp", ""), ("b.stp", "")])).to_string(),
        r#"the zip archive holds 2 files, among them "a.stp" and "b.stp"; unpack the one to read"#
    );
    assert_eq!(refusal(zip(true, &[])).to_string(), "the zip archive is empty");
}

#[test]
fn damage_is_named() {
    let packed = gzip(&clean());
    assert_eq!(refusal(&packed[..packed.len() / 2]).to_string(), "the gzip file is truncated");
    let mut archive = zip(false, &[("a.stp", &clean())]);
    assert_eq!(refusal(&archive[..200]).to_string(), "the zip archive is truncated or damaged");
    archive[200] ^= 1;
    assert_eq!(refusal(&archive).to_string(), "the zip archive is damaged: its checksum is wrong");
    assert_eq!(refusal(&archive).kind(), ReadErrorKind::Damaged);
}

#[test]
fn the_unpacked_size_is_limited() {
    let text = clean();
    let read = |limit: usize| reader().max_unpacked_size(limit as u64).read_bytes(&gzip(&text));
    assert_eq!(read(text.len()).unwrap().len(), 4);
    assert_eq!(read(text.len() - 1).unwrap_err().kind(), ReadErrorKind::Limit);
}

#[test]
fn zeros_after_a_gzip_stream_are_padding() {
    assert_clean([gzip(&clean()), vec![0; 512]].concat());
}

#[test]
fn an_archive_that_is_written_over_keeps_its_other_files() {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("a.ifcZIP");
    let texture = "the pixels of a texture";
    std::fs::write(&path, zip(false, &[("tex/a.png", texture), ("model.ifc", &clean())])).unwrap();
    let mut population = reader().read_path(&path).unwrap();
    population.remove(population.indices().last().unwrap()).unwrap();
    population.write_path(&path).unwrap();

    assert_eq!(reader().read_path(&path).unwrap().len(), 3);
    let archive = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
    assert!(["tex/a.png", texture, "model.ifc"].iter().all(|it| archive.contains(it)));
}
