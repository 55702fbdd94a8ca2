//! `tenprint lib`.

use tenprint_stdlib_bas::{Module, Profile, Translation};

use super::{Status, streams};
use crate::dialects;
use crate::error::{Error, Result};

/// List the library's modules, or show how to call one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tenprint lib list
  tenprint lib show sort
  tenprint lib show math --at 8000    the entry points after REM $USE MATH AT 8000")]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the modules, with their routines and dialects
    List,
    /// Show a module's entry points, inputs, outputs and dialects
    Show {
        /// One of `tenprint lib list`
        name: String,
        /// The line at which the program puts the module
        #[arg(long, value_name = "LINE", default_value_t = 9000)]
        #[arg(value_parser = clap::value_parser!(u32).range(..100_000))]
        at: u32,
    },
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let text = match arguments.command {
        Command::List => Module::all().map(|module| overview(&module)).collect(),
        Command::Show { name, at } => {
            let message = format!("the library has no module {name}");
            let missing = Error::call(message, "`tenprint lib list` lists the modules");
            description(&Module::named(&name).ok_or(missing)?, at)
        }
    };
    streams::print(text)?;
    Ok(Status::Success)
}

fn dialects_that(have_it: impl Fn(&str) -> bool) -> String {
    let names = dialects::ALL.iter().map(|dialect| dialect.name);
    let lacking: Vec<_> = names.filter(|name| !have_it(name)).collect();
    match lacking.is_empty() {
        true => "all dialects".into(),
        false => format!("all dialects but {}", lacking.join(", ")),
    }
}

fn overview(module: &Module) -> String {
    let dialects = dialects_that(|dialect| module.supports(dialect));
    let mut text = format!("{:<10}{} ({dialects})\n", module.name, module.summary);
    for routines in module.routines.chunks(9) {
        let names: Vec<_> = routines.iter().map(|routine| routine.name).collect();
        text += &format!("{:10}{}\n", "", names.join(" "));
    }
    text
}

fn description(module: &Module, at: u32) -> String {
    let (mut size, mut calling) = (1, "");
    for dialect in dialects::ALL {
        let profile = Profile::of(dialect.name);
        let translation = Translation::new(module, dialect.name, &profile);
        size = size.max(translation.size());
        if translation.has_callback() {
            calling = " CALLING line";
        }
    }
    let Module { name, summary, .. } = module;
    let dialects = dialects_that(|dialect| module.supports(dialect));
    let mut text = format!("{name}: {summary}\n\nREM $USE {name} AT {at}{calling}\n");
    text += &format!(
        "For {dialects}. It takes lines {at} to {} at most.\n",
        at + size - 1
    );
    text.extend(module.notes.iter().flat_map(|note| [*note, "\n"]));
    for (line, routine) in (at..).zip(&module.routines) {
        text += &format!("\nGOSUB {line}  {}: {}\n", routine.name, routine.summary);
        text += &format!("  in   {}\n  out  {}\n", routine.inputs, routine.outputs);
        let own = dialects_that(|dialect| routine.supports(dialect));
        if own != dialects {
            text += &format!("  for  {own}\n");
        }
    }
    text
}
