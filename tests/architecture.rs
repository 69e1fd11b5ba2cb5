//! Imports point down the table of `docs/architecture.md`, and never up.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn each_folder_uses_only_those_that_the_table_allows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| folder of")).skip(2);
    let rows =
        Vec::from_iter(rows.take_while(|line| line.starts_with('|')).map(|line| Vec::from_iter(line.split('|'))));
    let quoted = |cell: &str| Vec::from_iter(cell.split('`').skip(1).step_by(2).map(str::to_owned));
    let folders = Vec::from_iter(rows.iter().flat_map(|row| quoted(row[1])));
    let present = fs::read_dir(root.join("src")).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.len(), present.count());
    for (place, (folder, row)) in folders.iter().zip(&rows).enumerate() {
        let allowed = quoted(row[3]);
        assert!(allowed.iter().all(|other| folders[place + 1..].contains(other)), "{folder} may use one above it");
        for file in sources(&root.join("src").join(folder)) {
            if file.iter().skip(root.iter().count()).any(|part| part.to_string_lossy().starts_with("test")) {
                continue;
            }
            let text = fs::read_to_string(&file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for other in folders.iter().filter(|other| *other != folder && !allowed.contains(other)) {
                assert!(!code.contains(&format!("crate::{other}")), "{} uses {other}", file.display());
            }
        }
    }
}
