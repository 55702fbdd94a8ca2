//! What can be wrong with the files that make up an executable.

use crate::diagnostic::Code;

pub static MISSING_PROGRAM: Code = Code {
    id: "W301",
    name: "missing-program",
};
pub static UNLINKED_SYMBOL: Code = Code {
    id: "W302",
    name: "unlinked-symbol",
};
pub static DOES_NOT_FIT: Code = Code {
    id: "E301",
    name: "does-not-fit",
};
