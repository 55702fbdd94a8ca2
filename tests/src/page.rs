//! Runs the programs and commands that a page of the manual shows.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{env, fs};

use walkdir::WalkDir;

use crate::compare::Verdict;
use crate::{Outcome, Project, compiler, has_target, has_tool, repository, run};

/// How a page says `tenprint` before it is installed.
const THROUGH_CARGO: &str = "cargo run --release -- ";
/// The folders of the repository that a page's commands can read.
const VISIBLE: [&str; 5] = ["benches", "compiler", "docs", "examples", "stdlib-bas"];

struct Block {
    row: usize,
    /// The language, and then the attributes.
    words: Vec<String>,
    text: String,
}

impl Block {
    fn language(&self) -> &str {
        self.words.first().map_or("", String::as_str)
    }

    fn attribute(&self, name: &str) -> Option<&str> {
        let mut words = self.words.iter();
        words.find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
    }
}

/// README.md and the pages under docs/, relative to the repository.
pub fn all() -> Vec<PathBuf> {
    let walk = |top| WalkDir::new(repository().join(top)).sort_by_file_name();
    let entries = ["README.md", "docs"].into_iter().flat_map(walk).flatten();
    let paths = entries.map(|entry| entry.path().strip_prefix(repository()).unwrap().to_owned());
    paths
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .collect()
}

pub fn judge(page: &Path) -> Verdict {
    let project = Project::default();
    for name in VISIBLE {
        symlink(repository().join(name), project.path(name)).unwrap();
    }
    fs::create_dir(project.path(".bin")).unwrap();
    symlink(compiler(), project.path(".bin/tenprint")).unwrap();

    let blocks = blocks(&fs::read_to_string(repository().join(page)).unwrap());
    for (index, block) in blocks.iter().enumerate() {
        let verdict = judge_block(&project, block, &blocks[index + 1..]);
        verdict.map_err(|why| format!("{}:{}: {why}", page.display(), block.row))?;
    }
    Ok(())
}

fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut rows = page.lines().enumerate();
    while let Some((index, row)) = rows.next() {
        if let Some(heading) = row.trim_start().strip_prefix("```") {
            let indent = &row[..row.len() - row.trim_start().len()];
            let inside = rows.by_ref().take_while(|(_, row)| row.trim() != "```");
            let inside =
                inside.flat_map(|(_, row)| [row.strip_prefix(indent).unwrap_or(row), "\n"]);
            blocks.push(Block {
                row: index + 1,
                words: shlex::split(heading).unwrap_or_default(),
                text: inside.collect(),
            });
        }
    }
    blocks
}

fn judge_block(project: &Project, block: &Block, following: &[Block]) -> Verdict {
    if let Some(name) = block.attribute("file") {
        project.write(name, &block.text);
        return Ok(());
    }
    if !block
        .attribute("needs")
        .is_none_or(|tools| tools.split(',').all(has_tool))
    {
        return Ok(());
    }
    if !block.attribute("target").is_none_or(has_target) {
        return Ok(());
    }
    match block.language() {
        "basic" => judge_program(project, block, following),
        "console" => judge_transcript(project, &block.text),
        "sh" => block
            .text
            .lines()
            .try_for_each(|line| judge_command(project, line)),
        "" | "bash" | "shell" => Err("mark the block basic, console, sh or text".into()),
        _ => Ok(()),
    }
}

fn judge_program(project: &Project, block: &Block, following: &[Block]) -> Verdict {
    let companion = |language| {
        let blocks = following.iter();
        let mut blocks = blocks.take_while(|block| matches!(block.language(), "input" | "output"));
        blocks.find(|block| block.language() == language)
    };
    project.write("example.bas", &block.text);
    project.write(".input", companion("input").map_or("", |block| &block.text));
    let dialect = block
        .attribute("dialect")
        .map(|name| format!("--dialect {name}"));
    let (dialect, flags) = (
        dialect.unwrap_or_default(),
        block.attribute("flags").unwrap_or(""),
    );
    let ran = shell(
        project,
        &format!("tenprint run example.bas {dialect} {flags} <.input"),
    );
    match companion("output") {
        Some(output) => shows(&output.text, &ran),
        None => succeeded(&ran),
    }
}

/// Rows that start with `$ ` are commands, and the others what they print.
fn judge_transcript(project: &Project, transcript: &str) -> Verdict {
    let mut status = 0;
    for exchange in format!("\n{transcript}").split("\n$ ").skip(1) {
        let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
        let ran = shell(project, &format!("(exit {status}); {command}"));
        status = ran.status;
        if expected.is_empty() {
            succeeded(&ran)?;
        }
        shows(expected, &ran).map_err(|why| format!("$ {command}\n{why}"))?;
    }
    Ok(())
}

/// Commands that build or set up the project cannot run inside its tests, so CI must have them.
fn judge_command(project: &Project, line: &str) -> Verdict {
    let command = line.split(" #").next().unwrap().trim();
    let is_for_ci = ["cargo ", "scripts/", "npm "]
        .iter()
        .any(|it| command.starts_with(it));
    if !is_for_ci || command.starts_with(THROUGH_CARGO) {
        return succeeded(&shell(project, command));
    }
    let scripts = fs::read_dir(repository().join(".ci")).unwrap().flatten();
    let mut scripts = scripts.map(|entry| fs::read_to_string(entry.path()).unwrap());
    match scripts.any(|script| script.contains(command)) {
        true => Ok(()),
        false => Err(format!("CI does not run `{command}`")),
    }
}

fn shell(project: &Project, command: &str) -> Outcome {
    let script = format!("exec 2>&1; {}", command.replace(THROUGH_CARGO, "tenprint "));
    let path = format!(
        "{}:{}",
        project.path(".bin").display(),
        env::var("PATH").unwrap()
    );
    run(
        project
            .command("bash")
            .args(["-c", &script])
            .env("PATH", path),
        "",
    )
}

fn succeeded(ran: &Outcome) -> Verdict {
    match ran.status {
        0 => Ok(()),
        status => Err(format!("status {status}\n{}", ran.stdout)),
    }
}

fn shows(expected: &str, ran: &Outcome) -> Verdict {
    fn rows(text: &str) -> Vec<&str> {
        text.trim_end().lines().map(str::trim_end).collect()
    }
    fn agree(expected: &[&str], actual: &[&str]) -> bool {
        match expected {
            [] => actual.is_empty(),
            ["...", rest @ ..] => (0..=actual.len()).any(|skipped| agree(rest, &actual[skipped..])),
            [row, rest @ ..] => actual.first() == Some(row) && agree(rest, &actual[1..]),
        }
    }
    match agree(&rows(expected), &rows(&ran.stdout)) {
        true => Ok(()),
        false => Err(format!(
            "the page shows\n{expected}\nbut it prints\n{}",
            ran.stdout
        )),
    }
}
