//! Files as people save them.

use super::{models, sseq, sseq_in};
use std::io::Write;

const PROGRAM: &str = "% Crème\nserves(\"café\").\n:- serves(_).\n";

#[test]
fn every_way_to_save_gives_the_same_answer() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{PROGRAM}");
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(PROGRAM.as_bytes()).unwrap();
    let texts = [
        marked.clone(),
        PROGRAM.replace('\n', "\r\n"),
        PROGRAM.replace('\n', "\r"),
        PROGRAM.replace(' ', "\u{a0}"),
        PROGRAM.trim_end().to_owned(),
    ];
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(PROGRAM, u16::to_le_bytes),
        PROGRAM.chars().map(|c| c as u8).collect(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded).chain([packed.finish().unwrap()]) {
        assert_eq!(models("", &bytes), ["serves(\"café\"); #3"], "{bytes:?}");
    }
}

#[test]
fn includes_are_relative_and_may_form_a_cycle() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("sub")).unwrap();
    std::fs::write(folder.path().join("main.lp"), "#include \"sub/one.lp\". #const n = 1.").unwrap();
    std::fs::write(folder.path().join("sub/one.lp"), "#include \"../main.lp\". #include \"two.lp\".").unwrap();
    std::fs::write(folder.path().join("sub/two.lp"), "p(n).").unwrap();
    assert_eq!(sseq_in(folder.path(), "main.lp", "").out, "Answer: 1\np(1)\nSATISFIABLE\n");
}

#[test]
fn ground_formats_are_told_by_content() {
    assert_eq!(models("", "asp 1 0 0\n1 0 1 1 0 0\n1 0 0 0 1 1\n4 3 a b 1 1\n0\n"), ["a b; #3"]);
    assert_eq!(models("", "1 2 0 0\n1 1 1 0 2\n0\n2 a\n3 b\n0\nB+\n3\n0\nB-\n1\n0\n1\n"), ["a; #2 #8"]);
    assert_eq!(models("", "asp 1 0 0\n1 0 1 7 0 1 -7\n0\n"), ["; #atom(7)"]);
}

#[test]
fn huge_numbers_in_a_small_file_allocate_nothing() {
    assert_eq!(
        sseq("--memory-limit 20M", "asp 1 0 0\n1 0 1 4000000000000 0 0\n4 1 a 1 4000000000000\n0\n").out,
        "Answer: 1\na\nSATISFIABLE\n"
    );
    assert_eq!(sseq("--memory-limit 20M", "asp 1 0 0\n1 0 4000000000000 1\n0\n").status, 65);
}

#[test]
fn where_an_included_file_is_sought_and_which_part_it_is_in() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("sub/main.lp", "#include \"twin.lp\". #include \"far.lp\"."),
        ("sub/twin.lp", "beside."),
        ("twin.lp", "here."),
        ("library/far.lp", "far."),
        ("parts.lp", "#program other. a. #include \"twin.lp\". b."),
    ];
    for (name, text) in files {
        std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let run = |words: &[&str]| {
        super::feed(
            std::process::Command::new(super::SSEQ).current_dir(&folder).env("CLINGOPATH", "library").args(words),
            "",
        )
    };
    let solved = run(&["sub/main.lp"]);
    assert_eq!(solved.out, "Answer: 1\nbeside far\nSATISFIABLE\n");
    assert!(solved.err.contains("there are two files `twin.lp`"));
    assert_eq!(run(&["clingo", "-V0", "sub/main.lp"]).out, "here far\nSATISFIABLE\n");
    assert_eq!(run(&["-V0", "parts.lp"]).out, "b\nSATISFIABLE\n");
}

#[test]
fn a_gzip_file_may_be_padded_with_zeros() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    std::io::Write::write_all(&mut packer, b"a.").unwrap();
    assert_eq!(super::models("", [packer.finish().unwrap(), vec![0; 512]].concat()), ["a"]);
}
