//! Passes that make a program faster and leave all that it does unchanged: its output, its faults,
//! their order and their lines.

mod algebra;
mod build;
mod callers;
mod dead;
mod divisibility;
pub(crate) mod fold;
mod inline;
mod integers;
mod isolate;
mod limits;
mod loops;
mod select;
mod simplify;
mod tidy;
mod webs;

use self::loops::{rotate, steps, unroll};
use crate::ir::Program;

pub fn optimise(program: &mut Program) {
    isolate::run(program);
    algebra::run(program);
    tidy::run(program);
    inline::run(program);
    steps::run(program);
    rotate::run(program);
    webs::run(program);
    simplify::run(program);
    divisibility::run(program);
    let unrolled = unroll::run(program);
    webs::run(program);
    dead::run(program);
    if unrolled {
        simplify::run(program);
        dead::run(program);
    }
    // No range is known through what this pass emits, so all that needs ranges comes before it.
    integers::run(program);
    algebra::run(program);
    dead::run(program);
    select::run(program);
    loops::improve(program);
    tidy::lay_out(program);
}
