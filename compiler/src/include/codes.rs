//! What can be wrong with `REM $USE` and `REM $INCLUDE`.

use crate::diagnostic::Code;

pub static BAD_DIRECTIVE: Code = Code {
    id: "E020",
    name: "bad-directive",
};
pub static NOT_IN_LIBRARY: Code = Code {
    id: "E021",
    name: "not-in-library",
};
pub static CANNOT_INCLUDE: Code = Code {
    id: "E022",
    name: "cannot-include",
};
pub static OVERLAP: Code = Code {
    id: "E023",
    name: "lines-overlap",
};
pub static NO_FREE_NAME: Code = Code {
    id: "E024",
    name: "no-free-name",
};
