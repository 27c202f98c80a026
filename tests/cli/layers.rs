//! The rule of docs/architecture.md that each folder knows only those below it.

use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn each_folder_imports_only_from_those_below_it_and_only_the_top_two_know_clap() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let folders: Vec<_> =
        page.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once("/` |")?.0)).collect();
    let present = std::fs::read_dir(root.join("src")).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.len(), present.count(), "the page lists {folders:?}");
    for (level, folder) in folders.iter().enumerate() {
        let mut forbidden: Vec<_> = folders[..level].iter().map(|above| format!("crate::{above}::")).collect();
        forbidden.extend((level > 1).then(|| "clap::".into()));
        for path in sources(&root.join("src").join(folder)) {
            let text = std::fs::read_to_string(&path).unwrap();
            assert_eq!(forbidden.iter().find(|import| text.contains(*import)), None, "{}", path.display());
        }
    }
}
