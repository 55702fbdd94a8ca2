//! A scratch folder in which a test writes, builds and runs programs.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::{Outcome, compiler, run};

pub struct Project {
    folder: TempDir,
}

impl Default for Project {
    fn default() -> Project {
        let folder = tempfile::tempdir().unwrap();
        Project { folder }
    }
}

impl Project {
    /// A project whose `main.bas` is `source`.
    pub fn with_main(source: impl AsRef<[u8]>) -> Project {
        let project = Project::default();
        project.write("main.bas", source);
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Project {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|cause| panic!("cannot read {name}: {cause}"))
    }

    /// Any program, to be run in this folder.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder);
        command.env_remove("TENPRINT_PRINTER");
        command
    }

    /// The compiler, with `arguments` split as a shell would.
    pub fn tenprint_command(&self, arguments: &str) -> Command {
        let mut command = self.command(compiler());
        command.args(shlex::split(arguments).expect("balanced quotes"));
        command
    }

    pub fn tenprint(&self, arguments: &str) -> Outcome {
        run(&mut self.tenprint_command(arguments), "")
    }

    /// Builds `main.bas`, which must succeed, and gives the command that runs it.
    #[track_caller]
    pub fn build(&self, flags: &str) -> Command {
        let built = self.tenprint(&format!("build main.bas -o program {flags}"));
        built.expect_status(0);
        self.command(self.path("program"))
    }
}
