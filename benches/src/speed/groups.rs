//! The kinds of work that are measured.

use super::outputs::Agreement;

pub struct Group {
    pub name: &'static str,
    /// Where its programs and their twins are.
    pub folder: &'static str,
    pub flags: &'static str,
    pub twin: Twin,
    pub baseline: &'static str,
    pub agreement: Agreement,
}

#[derive(Clone, Copy)]
pub enum Twin {
    C,
    /// The script times itself, and writes the seconds to standard error.
    NumPy,
}

const DOUBLE: Group = Group {
    name: "double",
    folder: "numeric",
    flags: "--dialect minimal",
    twin: Twin::C,
    baseline: "gcc -O2",
    agreement: Agreement::Within(1e-7),
};

/// Rounding to 23 or 24 bits builds up over millions of steps, and the twin computes in double.
const SHORT_FLOATS: Agreement = Agreement::Within(2e-3);

pub const GROUPS: &[Group] = &[
    DOUBLE,
    Group {
        name: "mbasic",
        flags: "--dialect mbasic",
        agreement: SHORT_FLOATS,
        ..DOUBLE
    },
    Group {
        name: "honeywell",
        flags: "--dialect honeywell",
        agreement: SHORT_FLOATS,
        ..DOUBLE
    },
    Group {
        name: "money",
        folder: "money",
        flags: "--dialect nevada12",
        twin: Twin::C,
        baseline: "gcc -O2 with _Decimal64",
        agreement: Agreement::Within(0.0),
    },
    Group {
        name: "text",
        folder: "text",
        flags: "--dialect mbasic",
        twin: Twin::C,
        baseline: "gcc -O2 with stdio",
        agreement: Agreement::Bytes,
    },
    Group {
        name: "matrix",
        folder: "matrix",
        flags: "--dialect nevada --numbers double",
        twin: Twin::NumPy,
        baseline: "NumPy on one thread",
        agreement: Agreement::Within(1e-7),
    },
];
