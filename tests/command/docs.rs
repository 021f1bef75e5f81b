//! The commands in the documentation are run.

use super::{SSEQ, feed};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Blocks that begin so build or test the project itself, or need another solver. `.ci/run` runs those commands.
const RUN_BY_CI: [&str; 3] = ["cargo ", "playground/", "benches/"];

/// Every `console` block must print what it shows.
#[test]
fn console_blocks() {
    trycmd::TestCases::new().register_bin("cat", Path::new("/bin/cat")).case("README.md").case("docs/*.md");
}

fn script(path: PathBuf, body: &str) {
    std::fs::write(&path, format!("#!/bin/sh\n{body}\n")).unwrap();
    std::fs::set_permissions(path, std::fs::Permissions::from_mode(0o755)).unwrap();
}

/// A home with one small family as the suite, and with stand-ins for the other programs that the blocks name.
fn sandbox() -> tempfile::TempDir {
    let home = tempfile::tempdir().unwrap();
    let (bin, family) = (home.path().join("bin"), home.path().join("instances/suite/kernel"));
    for folder in [&bin, &family, &home.path().join(".local/bin")] {
        std::fs::create_dir_all(folder).unwrap();
    }
    for file in ["encoding.lp", "050.lp"] {
        std::fs::copy(Path::new(ROOT).join("instances/suite/kernel").join(file), family.join(file)).unwrap();
    }
    std::fs::copy(Path::new(ROOT).join("instances/ward.lp"), home.path().join("instances/ward.lp")).unwrap();
    std::fs::write(home.path().join("program.lp"), "1 { a; b }. #show a/0. #show b/0.").unwrap();
    symlink(SSEQ, bin.join("sseq")).unwrap();
    symlink(SSEQ, bin.join("clingo")).unwrap();
    script(
        bin.join("parallel"),
        r#"all="$*"; for n in ${all#*:::}; do $(echo "${all%:::*}" | sed "s/{}/$n/") || exit; done"#,
    );
    home
}

/// Every `sh` block must succeed, where clingo's status 30 counts as a success.
#[test]
fn sh_blocks() {
    let pages = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let mut count = 0;
    for page in pages.chain([Path::new(ROOT).join("README.md")]) {
        for rest in std::fs::read_to_string(&page).unwrap().split("```sh\n").skip(1) {
            let (block, _) = rest.split_once("```").unwrap();
            if RUN_BY_CI.iter().any(|start| block.starts_with(start)) {
                continue;
            }
            let home = sandbox();
            let path = format!("{}/bin:{}", home.path().display(), std::env::var("PATH").unwrap());
            let mut shell = Command::new("sh");
            let run =
                feed(shell.args(["-ec", block]).current_dir(&home).env("HOME", home.path()).env("PATH", path), "");
            assert!([0, 30].contains(&run.status), "{}: {block}{}", page.display(), run.err);
            count += 1;
        }
    }
    assert!(count > 0);
}
