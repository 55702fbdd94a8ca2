//! Builds random programs with and without the optimiser, and compares all that they do.

mod batch;
mod expressions;
mod generator;
mod idioms;
mod languages;
mod statements;

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Instant;

use self::languages::{LANGUAGES, Language};
use crate::Result;
use crate::process::Run;

/// Programs in one executable, since linking costs more than compiling one of them.
const BATCH: u64 = 25;

#[derive(clap::Args)]
pub struct Options {
    /// How many programs
    #[arg(long, default_value_t = 1000)]
    programs: u64,
    /// The seed of the first. A seed decides its program and its dialect
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop early, after about this long
    #[arg(long)]
    seconds: Option<u64>,
    /// Use this dialect for every seed
    #[arg(long)]
    dialect: Option<String>,
    /// Where to save the programs that differ
    #[arg(long, default_value = "target/differences")]
    save: PathBuf,
}

struct Sample {
    seed: u64,
    language: &'static Language,
    double: bool,
    source: String,
}

#[derive(Default)]
struct Tally {
    compared: u64,
    ended_in_error: u64,
    failures: u64,
}

pub fn run(options: &Options) -> Result<()> {
    let wanted = |it: &&Language| options.dialect.as_ref().is_none_or(|name| name == it.name);
    let languages: Vec<_> = LANGUAGES.iter().filter(wanted).collect();
    if languages.is_empty() {
        return Err("there is no such dialect".into());
    }
    let (folder, start) = (tempfile::tempdir()?, Instant::now());
    let mut tally = Tally::default();
    let end = options.seed + options.programs;
    let mut next = options.seed;
    while next < end
        && options
            .seconds
            .is_none_or(|it| start.elapsed().as_secs() < it)
    {
        // One executable holds one dialect.
        let language = languages[(next / BATCH) as usize % languages.len()];
        let seeds = next..end.min((next / BATCH + 1) * BATCH);
        next = seeds.end;
        compare(language, seeds, folder.path(), options, &mut tally)?;
    }
    let Tally {
        compared,
        ended_in_error,
        failures,
    } = tally;
    println!("{compared} programs compared, of which {ended_in_error} end in an error");
    match failures {
        0 => Ok(()),
        _ => Err(format!("{failures} failed, and are in {}", options.save.display()).into()),
    }
}

fn compare(
    language: &'static Language,
    seeds: Range<u64>,
    folder: &Path,
    options: &Options,
    tally: &mut Tally,
) -> Result<()> {
    let samples: Vec<_> = seeds
        .clone()
        .map(|seed| Sample::new(language, seed))
        .collect();
    match batch::run_both_ways(&samples, folder) {
        Ok(runs) => {
            for (sample, [plain, optimised]) in samples.iter().zip(runs) {
                tally.compared += 1;
                tally.ended_in_error += u64::from(plain.status != 0);
                if let Some(difference) = difference(&plain, &optimised) {
                    sample.report(&difference, options, tally)?;
                }
            }
        }
        Err(error) if samples.len() == 1 => {
            samples[0].report(&error.to_string(), options, tally)?
        }
        Err(_) => {
            for seed in seeds {
                compare(language, seed..seed + 1, folder, options, tally)?;
            }
        }
    }
    Ok(())
}

fn difference(plain: &Run, optimised: &Run) -> Option<String> {
    if plain.status != optimised.status || !(0..=1).contains(&plain.status) {
        return Some(format!(
            "status {} at -O0, {} optimised",
            plain.status, optimised.status
        ));
    }
    let streams = [
        (&plain.stdout, &optimised.stdout),
        (&plain.stderr, &optimised.stderr),
    ];
    let (plain, optimised) = streams.into_iter().find(|(a, b)| a != b)?;
    let lines = plain.lines().zip(optimised.lines()).find(|(a, b)| a != b);
    let (plain, optimised) = lines.unwrap_or((plain, optimised));
    Some(format!("{plain:.200?} at -O0, {optimised:.200?} optimised"))
}

impl Sample {
    fn new(language: &'static Language, seed: u64) -> Sample {
        let double = language.name != "minimal" && (seed / BATCH).is_multiple_of(7);
        Sample {
            seed,
            language,
            double,
            source: generator::program(language, double, seed),
        }
    }

    fn report(&self, problem: &str, options: &Options, tally: &mut Tally) -> Result<()> {
        let numbers = if self.double { "double" } else { "original" };
        let path = options.save.join(format!(
            "{}-{numbers}-{}.bas",
            self.language.name, self.seed
        ));
        fs::create_dir_all(&options.save)?;
        fs::write(&path, &self.source)?;
        fs::write(path.with_extension("in"), generator::typed_lines())?;
        println!("{}: {problem}", path.display());
        tally.failures += 1;
        Ok(())
    }
}
