//! The library's routines in every dialect, and the directives that bring them in.

mod directives;
mod values;

use tenprint::dialects;
use tenprint_stdlib_bas::Module;
use tenprint_tests::Project;
use values::Trial;

/// The shortest line that any of the originals allowed.
const LONGEST_LINE: usize = 72;

/// What is wrong with a module in a dialect: its values, warnings, and its expanded listing.
fn try_module(module: &Module, dialect: &str) -> Vec<String> {
    let trial = Trial::new(module, dialect);
    let project = Project::with_main(&trial.program);
    let tenprint = |arguments: &str| project.tenprint(&format!("{arguments} -d {dialect}"));
    let ran = tenprint("run main.bas");
    if ran.status != 0 {
        return vec![ran.stderr];
    }
    let mut mistakes = trial.mistakes(&ran.stdout);
    let checked = tenprint("check --deny-warnings --format short main.bas");
    if checked.status != 0 {
        mistakes.push(checked.stdout + &checked.stderr);
    }
    let listing = tenprint("list --expand main.bas").expect_status(0).stdout;
    let is_unfit = |row: &&str| row.len() > LONGEST_LINE || row.contains("$USE");
    mistakes.extend(
        listing
            .lines()
            .filter(is_unfit)
            .map(|row| format!("listed: {row}")),
    );
    project.write("plain.bas", listing);
    if tenprint("run -O0 plain.bas").stdout != ran.stdout {
        mistakes.push("the expanded listing prints something else".into());
    }
    mistakes
}

#[test]
fn every_routine_gives_its_values_in_every_dialect_that_it_claims() {
    let mut mistakes = Vec::new();
    for module in Module::all() {
        for dialect in dialects::ALL.iter().filter(|it| module.supports(it.name)) {
            let found = try_module(&module, dialect.name).into_iter();
            mistakes.extend(found.map(|it| format!("{} in {}: {it}", module.name, dialect.name)));
        }
    }
    assert!(mistakes.is_empty(), "{}", mistakes.join("\n"));
}

#[test]
fn normal_numbers_have_their_mean_spread_and_shape() {
    let project = Project::with_main(
        "10 REM $USE STATS AT 9000\n20 LET X=50\n30 LET Y=10\n\
         40 FOR I=1 TO 1000\n50 GOSUB 9005\n60 PRINT R\n70 NEXT I\n80 END\n",
    );
    for dialect in dialects::ALL.iter().map(|it| it.name) {
        let ran = project.tenprint(&format!("run main.bas -d {dialect}"));
        let rows = ran.expect_status(0).stdout.replace(' ', "");
        let scores = rows
            .lines()
            .map(|it| (it.parse::<f64>().unwrap() - 50.0) / 10.0);
        let average = |of: fn(f64) -> f64| scores.clone().map(of).sum::<f64>() / 1000.0;
        // Three standard errors of the 200 or so values that MicroWorld's short sequence gives.
        assert!(average(|it| it).abs() < 0.21, "{dialect}");
        assert!((average(|it| it * it) - 1.0).abs() < 0.3, "{dialect}");
        let within_one = average(|it| f64::from(it.abs() < 1.0));
        assert!((within_one - 0.6827).abs() < 0.1, "{dialect}");
    }
}

#[test]
fn lib_describes_every_routine() {
    let project = Project::default();
    let list = project.tenprint("lib list").expect_status(0).stdout;
    for module in Module::all() {
        assert!(list.contains(module.summary));
        let shown = project.tenprint(&format!("lib show {} --at 500", module.name));
        let shown = shown.expect_status(0).stdout;
        for (line, routine) in (500..).zip(&module.routines) {
            assert!(!routine.inputs.is_empty() && !routine.outputs.is_empty());
            assert!(shown.contains(&format!("GOSUB {line}  {}: ", routine.name)));
        }
    }
    let missing = project.tenprint("lib show nothing").expect_status(2);
    missing.expect_in_stderr("the library has no module nothing");
}
