//! Each system's keywords by token.

/// Runs of keywords with consecutive tokens, each run after its first token.
pub struct Keywords(&'static [(u16, &'static str)]);

impl Keywords {
    pub fn name(&self, token: u16) -> Option<&'static str> {
        let mut runs = self.0.iter();
        runs.find_map(|(first, names)| names.split(' ').nth(token.checked_sub(*first)?.into()))
    }
}

const FIRST_STATEMENTS: (u16, &str) = (
    0x81,
    "END FOR NEXT DATA INPUT DIM READ LET GOTO RUN IF RESTORE GOSUB RETURN REM STOP PRINT CLEAR \
     LIST NEW ON",
);
const FIRST_FUNCTIONS: (u16, &str) = (
    0xFF81,
    "LEFT$ RIGHT$ MID$ SGN INT ABS SQR RND SIN LOG EXP COS TAN ATN FRE INP POS LEN STR$ VAL ASC \
     CHR$ PEEK SPACE$ OCT$ HEX$ LPOS CINT CSNG CDBL FIX",
);
const OPERATORS: &str = "> = < + - * / ^ AND OR XOR EQV IMP MOD \\";
const CLAUSES: &str = "TO THEN TAB( STEP USR FN SPC( NOT ERL ERR STRING$ USING INSTR ' VARPTR";
const EDITING: &str = "WIDTH ELSE TRON TROFF SWAP ERASE EDIT ERROR RESUME DELETE AUTO RENUM DEFSTR DEFINT DEFSNG \
     DEFDBL LINE";

pub static BASIC_80: Keywords = Keywords(&[
    FIRST_STATEMENTS,
    (0x96, "NULL WAIT DEF POKE CONT CSAVE CLOAD OUT LPRINT LLIST"),
    (0xA1, EDITING),
    (0xB4, "WHILE WEND CALL WRITE COMMON CHAIN OPTION RANDOMIZE"),
    (0xBD, "SYSTEM"),
    (
        0xBF,
        "OPEN FIELD GET PUT CLOSE LOAD MERGE FILES NAME KILL LSET RSET SAVE RESET",
    ),
    (0xCE, CLAUSES),
    (0xDD, "INKEY$"),
    (0xEF, OPERATORS),
    FIRST_FUNCTIONS,
    (0xFFAB, "CVI CVS CVD"),
    (0xFFAF, "EOF LOC LOF MKI$ MKS$ MKD$"),
]);

pub static GW_BASIC: Keywords = Keywords(&[
    FIRST_STATEMENTS,
    (0x96, "WAIT DEF POKE CONT"),
    (0x9C, "OUT LPRINT LLIST"),
    (0xA0, EDITING),
    (0xB1, "WHILE WEND CALL"),
    (
        0xB7,
        "WRITE OPTION RANDOMIZE OPEN CLOSE LOAD MERGE SAVE COLOR CLS MOTOR BSAVE BLOAD SOUND BEEP \
         PSET PRESET SCREEN KEY LOCATE",
    ),
    (0xCC, CLAUSES),
    (0xDB, "CSRLIN POINT OFF INKEY$"),
    (0xE6, OPERATORS),
    (0xFD81, "CVI CVS CVD MKI$ MKS$ MKD$"),
    (0xFD8B, "EXTERR"),
    (
        0xFE81,
        "FILES FIELD SYSTEM NAME LSET RSET KILL PUT GET RESET COMMON CHAIN DATE$ TIME$ PAINT COM \
         CIRCLE DRAW PLAY TIMER ERDEV IOCTL CHDIR MKDIR RMDIR SHELL ENVIRON VIEW WINDOW PMAP \
         PALETTE LCOPY CALLS",
    ),
    (0xFEA5, "PCOPY"),
    (0xFEA7, "LOCK UNLOCK"),
    FIRST_FUNCTIONS,
    (0xFFA0, "PEN STICK STRIG EOF LOC LOF"),
]);

/// Keywords that seldom or never start a stored statement, and are what the other system's common
/// statements read as.
pub const RARELY_FIRST: &[&str] = &[
    "AUTO", "BLOAD", "BSAVE", "CLOAD", "CONT", "CSAVE", "DELETE", "EDIT", "FIELD", "LLIST", "LOAD",
    "MERGE", "MOTOR", "NULL", "RENUM", "SAVE", "TO", "TRON", "TROFF", "WAIT",
];
