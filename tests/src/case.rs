//! The cases in tests/cases, which are data.

use std::path::{Path, PathBuf};
use std::{env, fs};

use serde_json::Value;
use walkdir::WalkDir;

use crate::compare::{self, Leniency, Verdict, latin1, single_spaced};
use crate::{Outcome, Project, repository, run};

/// Starts an expected diagnostic at the end of a line.
const MARK: &str = " ~~ ";
/// Their expectations come from scans that lost the spacing.
const SPACING_UNKNOWN: [&str; 2] = ["nicolet", "xds940"];

#[derive(Clone)]
pub struct Case {
    /// `DIALECT/NAME`.
    pub name: String,
    source: PathBuf,
}

/// A diagnostic that a row expects: its code, and perhaps some of its message.
struct Expected {
    row: usize,
    code: String,
    text: String,
}

pub fn all() -> Vec<Case> {
    let root = repository().join("tests/cases");
    let has_extension = |path: &Path, wanted: &str| path.extension().is_some_and(|e| e == wanted);
    let entries = WalkDir::new(&root).sort_by_file_name().into_iter();
    let entries = entries.filter_entry(|entry| !has_extension(entry.path(), "files"));
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let case = |source: PathBuf| {
        let name = source.strip_prefix(&root).unwrap().with_extension("");
        let name = name.display().to_string();
        Case { name, source }
    };
    paths
        .filter(|path| has_extension(path, "bas"))
        .map(case)
        .collect()
}

impl Case {
    pub fn dialect(&self) -> &str {
        self.name.split('/').next().unwrap()
    }

    /// A board has no printer, and no folder for `--sandbox`.
    pub fn needs_host(&self) -> bool {
        let flags = latin1(&self.part("flags").unwrap_or_default());
        self.has("lpt") || flags.contains("--sandbox")
    }

    pub fn has(&self, extension: &str) -> bool {
        self.source.with_extension(extension).exists()
    }

    /// The case's file with this extension.
    fn part(&self, extension: &str) -> Option<Vec<u8>> {
        fs::read(self.source.with_extension(extension)).ok()
    }

    /// Runs the case in every way that its files call for.
    pub fn judge(&self) -> Verdict {
        if self.has("out") {
            self.judge_run("", None)?;
            let unoptimised = self.judge_run("-O0", None);
            return unoptimised.map_err(|why| format!("only with -O0: {why}"));
        }
        let (project, arguments, expected) = self.set_up();
        if !self.has("reject") {
            let checked = project.tenprint(&format!("check {arguments}"));
            return match_diagnostics(&expected, &checked.stdout, &checked);
        }
        let built = project.tenprint(&format!("build {arguments} -o program"));
        if built.status != 1 || project.path("program").exists() {
            return Err(format!("not rejected: {}\n{}", built.status, built.stderr));
        }
        match expected.is_empty() {
            true => Ok(()),
            false => match_diagnostics(&expected, &built.stderr, &built),
        }
    }

    /// Runs a case that has `.out` on another target, under QEMU.
    pub fn judge_on(&self, target: &str) -> Verdict {
        let mut flags = format!("--target {target}");
        let side = self.source.with_extension("files");
        if is_board(target) && side.exists() {
            flags += &format!(" --disk '{}'", side.display());
        }
        self.judge_run(&flags, Some(target))
    }

    /// Builds with `flags` as well as the case's own, runs, and compares.
    fn judge_run(&self, flags: &str, target: Option<&str>) -> Verdict {
        let (project, mut arguments, expected) = self.set_up();
        arguments += &format!(" {flags}");
        let build = |arguments: &str| project.tenprint(&format!("build {arguments} -o program"));
        let mut built = build(&arguments);
        if !expected.is_empty() {
            match_diagnostics(&expected, &built.stderr, &built)?;
        }
        // A broken line is deferred where the case is to reach it, or declares it.
        let ending = self.part("err").map(|text| single_spaced(&latin1(&text)));
        let deferred = built.status == 1 && (ending.is_some() || !expected.is_empty());
        if deferred {
            arguments += " --defer-errors";
            built = build(&arguments);
        }
        if built.status != 0 {
            return Err(format!("build status {}\n{}", built.status, built.stderr));
        }

        let mut program = match target {
            Some(_) => project.tenprint_command(&format!("run {arguments}")),
            None => project.command(project.path("program")),
        };
        program.env("TENPRINT_PRINTER", project.path("printer"));
        let mut ran = run(&mut program, self.part("in").unwrap_or_default());
        if target.is_some() {
            ran.stderr = ran.stderr.replacen(&built.stderr, "", 1);
        }
        if flags.is_empty() && env::var_os("TENPRINT_BLESS").is_some_and(|value| value == "1") {
            fs::write(self.source.with_extension("out"), &ran.bytes).unwrap();
        }
        let faults = [
            self.judge_output(&ran.bytes, deferred && ending.is_some()),
            judge_ending(&ran, ending.as_deref()),
            // A RAM disk ends with its machine.
            if target.is_some_and(is_board) {
                Ok(())
            } else {
                self.judge_files(&project)
            },
        ];
        let faults: Vec<_> = faults.into_iter().filter_map(Result::err).collect();
        match faults.is_empty() {
            true => Ok(()),
            false => Err(format!("{}\nstderr: {}", faults.join("\n"), ran.stderr)),
        }
    }

    fn judge_output(&self, actual: &[u8], may_be_cut: bool) -> Verdict {
        let leniency = Leniency {
            spacing: SPACING_UNKNOWN.contains(&self.dialect()),
            numbers: self.name.contains("/approx-"),
            ending: may_be_cut,
        };
        let expected = latin1(&self.part("out").unwrap_or_default());
        compare::output(&expected, &latin1(actual), leniency)
    }

    /// A folder with the program and its side files, the compiler's arguments, and the diagnostics
    /// that the program's rows expect.
    fn set_up(&self) -> (Project, String, Vec<Expected>) {
        let project = Project::default();
        let side = self.source.with_extension("files");
        for entry in WalkDir::new(&side).into_iter().flatten() {
            if entry.path().is_file() {
                let name = entry.path().strip_prefix(&side).unwrap().to_str().unwrap();
                project.write(name, fs::read(entry.path()).unwrap());
            }
        }
        let file = self.source.file_name().unwrap().to_str().unwrap();
        let (source, expected) = take_expectations(&self.part("bas").unwrap());
        project.write(file, source);

        let flags = latin1(&self.part("flags").unwrap_or_default());
        let mut arguments = format!("'{file}' --format json {flags}");
        if !flags.contains("--dialect") {
            arguments += &format!(" --dialect {}", self.dialect());
        }
        (project, arguments, expected)
    }

    fn judge_files(&self, project: &Project) -> Verdict {
        let written = |name| fs::read(project.path(name)).map_err(|_| format!("no file {name}"));
        if let Some(paper) = self.part("lpt") {
            let printed = written("printer")?;
            if printed != paper {
                return Err(format!("the printer has {:?}", latin1(&printed)));
            }
        }
        let dump = latin1(&self.part("disk").unwrap_or_default());
        for (name, expected) in compare::dumped_files(&dump) {
            let actual = written(name)?;
            if compare::without_padding(&actual) != compare::without_padding(&expected) {
                return Err(format!("file {name} has {:?}", latin1(&actual)));
            }
        }
        Ok(())
    }
}

pub fn is_board(target: &str) -> bool {
    !target.ends_with("-linux")
}

fn judge_ending(ran: &Outcome, ending: Option<&str>) -> Verdict {
    let highest_status = i32::from(ending.is_some());
    match ending {
        _ if !(0..=highest_status).contains(&ran.status) => Err(format!("status {}", ran.status)),
        Some(text) if !single_spaced(&ran.stderr).contains(text) => {
            Err(format!("stderr lacks {text:?}"))
        }
        _ => Ok(()),
    }
}

fn take_expectations(source: &[u8]) -> (Vec<u8>, Vec<Expected>) {
    let (mut program, mut expected) = (Vec::new(), Vec::new());
    for (index, row) in source.split_inclusive(|&byte| byte == b'\n').enumerate() {
        let mut windows = row.windows(MARK.len());
        let Some(start) = windows.position(|window| window == MARK.as_bytes()) else {
            program.extend(row);
            continue;
        };
        program.extend(row[..start].trim_ascii_end().iter().chain(b"\n"));
        for note in String::from_utf8_lossy(&row[start..]).split(MARK).skip(1) {
            let (code, text) = note.trim().split_once(' ').unwrap_or((note.trim(), ""));
            let (row, code, text) = (index + 1, code.into(), text.into());
            expected.push(Expected { row, code, text });
        }
    }
    (program, expected)
}

fn match_diagnostics(expected: &[Expected], json: &str, outcome: &Outcome) -> Verdict {
    let parsed = serde_json::from_str::<Vec<Value>>(json).ok();
    let parsed = parsed.filter(|_| matches!(outcome.status, 0 | 1));
    let mut actual = parsed.ok_or(format!("status {}\n{}", outcome.status, outcome.stderr))?;
    let mut faults = Vec::new();
    for Expected { row, code, text } in expected {
        let matches = |found: &Value| {
            found["row"] == *row
                && (found["code"] == *code || found["name"] == *code)
                && found["message"]
                    .as_str()
                    .is_some_and(|all| all.contains(text))
        };
        match actual.iter().position(matches) {
            Some(index) => drop(actual.remove(index)),
            None => faults.push(format!("row {row}: missing {code} {text}")),
        }
    }
    for found in actual {
        let (row, code, message) = (&found["row"], &found["code"], &found["message"]);
        faults.push(format!("row {row}: unexpected {code} {message}"));
    }
    match faults.is_empty() {
        true => Ok(()),
        false => Err(faults.join("\n")),
    }
}
