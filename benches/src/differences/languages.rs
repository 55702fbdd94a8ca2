//! What the generator may write in each dialect.

pub struct Language {
    pub name: &'static str,
    /// Where whole numbers stop being exact.
    pub exact: u64,
    /// A constant near the largest number.
    pub huge: &'static str,
    pub functions: &'static [&'static str],
    pub restore: &'static str,
    /// `^`, ON, DEF and tables.
    pub is_full: bool,
    /// The operator that joins strings, if there is one.
    pub join: Option<&'static str>,
    pub has_strings: bool,
    /// LEFT$, MID$ and their kin.
    pub has_slices: bool,
    /// Comparisons are numbers, and AND, OR and NOT combine them.
    pub has_logic: bool,
    /// Integer and double variables, MOD, `\` and WHILE.
    pub has_types: bool,
    /// GOTO may enter a loop, and NEXT may stand anywhere.
    pub has_loose_loops: bool,
    pub trap: Option<Trap>,
}

#[derive(Clone, Copy)]
pub enum Trap {
    OnError,
    Errset,
}

const MINIMAL: Language = Language {
    name: "minimal",
    exact: 1 << 53,
    huge: "1.7E308",
    functions: &[
        "ABS", "INT", "SGN", "SQR", "SIN", "COS", "ATN", "EXP", "LOG", "TAN",
    ],
    restore: "RESTORE",
    is_full: true,
    join: None,
    has_strings: true,
    has_slices: false,
    has_logic: false,
    has_types: false,
    has_loose_loops: false,
    trap: None,
};

const NEVADA: Language = Language {
    name: "nevada",
    exact: 100_000_000,
    huge: "9.9E126",
    has_logic: true,
    has_loose_loops: true,
    trap: Some(Trap::Errset),
    ..MINIMAL
};

const ALTAIR: Language = Language {
    name: "altair",
    exact: 1 << 24,
    huge: "1.7E38",
    join: Some("+"),
    has_slices: true,
    has_logic: true,
    has_loose_loops: true,
    ..MINIMAL
};

const MBASIC: Language = Language {
    name: "mbasic",
    has_types: true,
    trap: Some(Trap::OnError),
    ..ALTAIR
};

impl Language {
    /// Those that give whole numbers for whole numbers.
    pub fn whole_functions(&self) -> &'static [&'static str] {
        &self.functions[..2 + usize::from(self.functions.contains(&"SGN"))]
    }
}

pub const LANGUAGES: &[Language] = &[
    MINIMAL,
    MBASIC,
    ALTAIR,
    NEVADA,
    Language {
        name: "nevada12",
        exact: 1_000_000_000_000,
        ..NEVADA
    },
    Language {
        name: "microworld",
        exact: 1_000_000,
        huge: "9.9E62",
        functions: &["ABS", "INT", "SQR", "SIN", "COS", "EXP", "LOG"],
        is_full: false,
        join: Some("+"),
        has_slices: true,
        has_loose_loops: true,
        ..MINIMAL
    },
    Language {
        name: "honeywell",
        exact: 1 << 23,
        huge: "1.6E38",
        has_strings: false,
        has_loose_loops: true,
        ..MINIMAL
    },
    Language {
        name: "nicolet",
        exact: 1 << 29,
        huge: "9.9E149",
        restore: "RESET",
        join: Some("&"),
        ..MINIMAL
    },
    Language {
        name: "xds940",
        exact: 1 << 38,
        huge: "5.7E76",
        functions: &["ABS", "INT", "SQR", "SIN", "COS", "EXP", "LOG"],
        join: Some("&"),
        ..MINIMAL
    },
];
