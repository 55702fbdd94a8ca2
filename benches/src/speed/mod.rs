//! Builds and times each benchmark beside its baseline.

mod building;
mod groups;
mod growth;
mod outputs;

use std::path::{Path, PathBuf};
use std::process::Command;

use self::groups::{GROUPS, Group, Twin};
use crate::Result;
use crate::process::{self, Run};

#[derive(clap::Args)]
pub struct Options {
    /// Only the rows whose GROUP/NAME contains one of these
    filters: Vec<String>,
    /// Time one run of each, not the best of five
    #[arg(long)]
    quick: bool,
    /// Build for this machine's processor, on both sides
    #[arg(long)]
    native: bool,
}

struct Bench<'a> {
    options: &'a Options,
    folder: &'a Path,
}

pub fn run(options: &Options) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let bench = Bench {
        options,
        folder: folder.path(),
    };
    let (mut rows, mut failures) = (0, 0);
    for group in GROUPS {
        let mut ratios = Vec::new();
        for source in programs(group)? {
            let stem = source.file_stem().unwrap_or_default().to_string_lossy();
            let name = format!("{}/{stem}", group.name);
            if !bench.wants(&name) {
                continue;
            }
            rows += 1;
            match bench.compare(group, &source) {
                Ok([ours, theirs]) => ratios.push(report(&name, ours, theirs, "ms")),
                Err(error) => {
                    println!("{name:<24} FAILED: {error}");
                    failures += 1;
                }
            }
        }
        summarise(group, &ratios);
    }
    rows += building::run(&bench)? + growth::run(&bench)?;
    match (rows, failures) {
        (0, _) => Err("no benchmark has such a name".into()),
        (_, 0) => Ok(()),
        _ => Err(format!("{failures} of {rows} benchmarks failed").into()),
    }
}

fn home() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn programs(group: &Group) -> Result<Vec<PathBuf>> {
    let entries = home().join(group.folder).read_dir()?;
    let mut paths = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|it| it == "bas"));
    paths.sort();
    Ok(paths)
}

/// Prints a row, and returns its ratio.
fn report(name: &str, ours: f64, baseline: f64, unit: &str) -> f64 {
    let ratio = ours / baseline;
    println!("{name:<24} {ours:>9.1} {unit} / {baseline:>8.1} {unit} = {ratio:5.2}");
    ratio
}

fn summarise(group: &Group, ratios: &[f64]) {
    if let Some(worst) = ratios.iter().copied().reduce(f64::max) {
        let mean = (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let Group { name, baseline, .. } = group;
        println!("{name}: geometric mean {mean:.2}, worst {worst:.2}, against {baseline}\n");
    }
}

impl Bench<'_> {
    fn wants(&self, name: &str) -> bool {
        self.options.filters.is_empty() || self.names(name)
    }

    fn names(&self, name: &str) -> bool {
        self.options.filters.iter().any(|it| name.contains(it))
    }

    fn tenprint(&self, source: &Path, flags: &str) -> Result<Command> {
        let mut command = process::compiler()?;
        command
            .arg("build")
            .arg(source)
            .args(["-o", "basic"])
            .args(flags.split(' '));
        command.args(self.options.native.then_some("--cpu=native"));
        Ok(command)
    }

    fn gcc(&self, source: &Path) -> Command {
        let mut command = Command::new("gcc");
        command
            .arg(source.with_extension("c"))
            .args(["-O2", "-o", "twin", "-lm"]);
        command.args(self.options.native.then_some("-march=native"));
        command
    }

    /// The quickest run of each. They take turns, so that both meet the same load.
    fn race(&self, mut commands: [Command; 2]) -> Result<[Run; 2]> {
        let [first, second] = &mut commands;
        let mut best = [
            process::succeed(first, self.folder)?,
            process::succeed(second, self.folder)?,
        ];
        for _ in 0..if self.options.quick { 0 } else { 4 } {
            for (command, best) in commands.iter_mut().zip(&mut best) {
                let run = process::succeed(command, self.folder)?;
                if run.seconds < best.seconds {
                    *best = run;
                }
            }
        }
        Ok(best)
    }

    /// The milliseconds of a program and its twin, once they are seen to print the same.
    fn compare(&self, group: &Group, source: &Path) -> Result<[f64; 2]> {
        process::succeed(&mut self.tenprint(source, group.flags)?, self.folder)?;
        let twin = match group.twin {
            Twin::C => {
                process::succeed(&mut self.gcc(source), self.folder)?;
                Command::new(self.folder.join("twin"))
            }
            Twin::NumPy => {
                let mut python = Command::new("python3");
                python.arg(source.with_extension("py"));
                python.envs(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"].map(|it| (it, "1")));
                python
            }
        };
        let [ours, theirs] = self.race([Command::new(self.folder.join("basic")), twin])?;
        outputs::check(&ours.stdout, &theirs.stdout, group.agreement)?;
        let baseline = match group.twin {
            Twin::C => theirs.seconds,
            Twin::NumPy => theirs.stderr.trim().parse()?,
        };
        Ok([ours.seconds * 1e3, baseline * 1e3])
    }
}
