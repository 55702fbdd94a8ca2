//! What can be wrong with a file before it is parsed.

use crate::diagnostic::Code;

pub static EMPTY_FILE: Code = Code {
    id: "E001",
    name: "empty-file",
};
pub static BINARY_FILE: Code = Code {
    id: "E002",
    name: "binary-file",
};
pub static FILE_TOO_LARGE: Code = Code {
    id: "E003",
    name: "file-too-large",
};
pub static WRONG_DIALECT_REMARK: Code = Code {
    id: "E004",
    name: "wrong-dialect-remark",
};
pub static GUESSED_ENCODING: Code = Code {
    id: "W001",
    name: "guessed-encoding",
};
