//! Builds the runtime archive for the host. The compiler embeds it, and its sources too, from which
//! it builds the archives of other targets.
//!
//! - `TENPRINT_QUICK_RUNTIME=1` builds it unoptimised and incrementally, for work on the runtime.
//! - `TENPRINT_SKIP_RUNTIME=1`, or Clippy, leaves it out: the result can be checked, but not link.

#[path = "src/target/archive.rs"]
mod archive;
#[path = "src/target/pools.rs"]
mod pools;
#[path = "src/target/recipe.rs"]
mod recipe;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use recipe::Recipe;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let Err(error) = embed_runtime() else {
        return ExitCode::SUCCESS;
    };
    eprintln!("the runtime archive cannot be built: {error}");
    ExitCode::FAILURE
}

fn embed_runtime() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let triple = env::var("TARGET")?;
    println!("cargo::rustc-env=TENPRINT_HOST={triple}");

    let (embedded, carried) = (out.join("runtime.a"), out.join("sources.rs"));
    // Watched only while set, so that a check after a build does not undo the build.
    for switch in ["TENPRINT_SKIP_RUNTIME", "CLIPPY_ARGS"] {
        if env::var(switch).is_ok_and(|value| value != "0") {
            println!("cargo::rerun-if-env-changed={switch}");
            if !carried.exists() {
                fs::write(embedded, [])?;
                fs::write(carried, "&[]")?;
            }
            return Ok(());
        }
    }

    let runtime = PathBuf::from(env::var("DEP_TENPRINT_RUNTIME_SOURCES")?);
    for watched in ["src", "Cargo.toml"] {
        let path = runtime.join(watched);
        println!("cargo::rerun-if-changed={}", path.display());
    }
    println!("cargo::rerun-if-env-changed=TENPRINT_QUICK_RUNTIME");

    let folder = out.join("runtime");
    let recipe = Recipe {
        folder: &folder,
        cargo: Path::new(&env::var("CARGO")?).into(),
        triple: &triple,
        quick: env::var("TENPRINT_QUICK_RUNTIME").is_ok_and(|value| value == "1"),
    };
    let sources = sources(&runtime)?;
    recipe.stage(&sources)?;
    pin_dependencies(&recipe, &runtime)?;
    let built = recipe.build(|| recipe.command())?;
    recipe::write_if_changed(&embedded, &archive::prune(&built)?)?;

    let names = sources.iter().map(|(name, _)| name.as_path());
    let entry = |name: &Path| format!("({name:?}, include_bytes!({:?})),\n", folder.join(name));
    let entries: String = names.chain([Path::new("Cargo.lock")]).map(entry).collect();
    Ok(recipe::write_if_changed(
        &carried,
        format!("&[\n{entries}]").as_bytes(),
    )?)
}

/// The runtime as a package that stands alone.
fn sources(runtime: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let manifest = standalone_manifest(&fs::read_to_string(runtime.join("Cargo.toml"))?)?;
    let mut files = vec![("Cargo.toml".into(), manifest.into_bytes())];
    for entry in walkdir::WalkDir::new(runtime.join("src")).sort_by_file_name() {
        let path = entry?.into_path();
        if path.is_file() {
            files.push((path.strip_prefix(runtime)?.into(), fs::read(&path)?));
        }
    }
    Ok(files)
}

/// Keeps the features and dependencies, whether as written or as `cargo package` rewrites them.
fn standalone_manifest(original: &str) -> Result<String> {
    let version = env::var("CARGO_PKG_VERSION")?;
    let mut manifest = format!(
        r#"[package]
name = "tenprint-runtime"
version = "{version}"
edition = "2024"

[workspace]

[lib]
crate-type = ["staticlib"]

[profile.archive]
inherits = "release"
panic = "abort"
lto = true
codegen-units = 1

[profile.quick]
inherits = "dev"
panic = "abort"
debug = false
debug-assertions = false
overflow-checks = true

"#
    );
    let mut keep = false;
    for line in original.lines() {
        if let Some(table) = line.strip_prefix('[') {
            let wanted = ["features", "dependencies", "target."];
            keep = wanted.iter().any(|start| table.starts_with(start))
                && !table.contains("dev-dependencies");
        }
        if keep {
            manifest.extend([line, "\n"]);
        }
    }
    Ok(manifest)
}

/// Uses the versions in the project's lock file, unless `cargo install` has fetched others.
fn pin_dependencies(recipe: &Recipe, runtime: &Path) -> Result<()> {
    let pinned = recipe.folder.join("Cargo.lock");
    let places = [runtime.join("Cargo.lock"), runtime.join("../Cargo.lock")];
    let Some(lock) = places.iter().find(|lock| lock.exists()) else {
        return Ok(());
    };
    fs::write(&pinned, fs::read(lock)?)?;
    let fetch = ["fetch", "--offline", "--target", recipe.triple];
    if !recipe.cargo().args(fetch).output()?.status.success() {
        fs::remove_file(pinned)?;
    }
    Ok(())
}
