//! The codes of the lints, some of which a dialect's parser reports by itself.

use super::Code;

macro_rules! codes {
    ($($constant:ident $id:literal $name:literal)*) => {
        $(pub static $constant: Code = Code { id: $id, name: $name };)*

        pub static ALL: &[&Code] = &[$(&$constant),*];
    };
}

codes! {
    UNREACHABLE "W400" "unreachable"
    FALLS_INTO_SUBROUTINE "W401" "falls-into-subroutine"
    RETURN_WITHOUT_GOSUB "W402" "return-without-gosub"
    SUBROUTINE_LEFT "W403" "subroutine-left"
    NEXT_WITHOUT_FOR "W404" "next-without-for"
    JUMP_INTO_LOOP "W405" "jump-into-loop"
    ENDLESS_LOOP "W406" "endless-loop"
    UNSET "W410" "unset"
    MAYBE_UNSET "W411" "maybe-unset"
    NEVER_READ "W412" "never-read"
    MISSPELLING "W413" "misspelling"
    SAME_NAME "W414" "same-name"
    KEYWORD_IN_NAME "W415" "keyword-in-name"
    SUBSCRIPT_RANGE "W420" "subscript-range"
    SUBSCRIPT_COUNT "W421" "subscript-count"
    CERTAIN_FAULT "W422" "certain-fault"
    DIMENSIONED_TWICE "W423" "dimensioned-twice"
    MATRIX_SHAPE "W424" "matrix-shape"
    OUT_OF_DATA "W430" "out-of-data"
    DATA_TYPE "W431" "data-type"
    FILE_NOT_OPEN "W432" "file-not-open"
    FILE_ACCESS "W433" "file-access"
    FORMAT_MISFIT "W434" "format-misfit"
    STRING_CUT "W440" "string-cut"
    LOST_DIGITS "W441" "lost-digits"
    TOO_DEEP "W442" "too-deep"
    PORT_ERROR "W450" "port-error"
    PORT_FUNCTION "W451" "port-function"
    PORT_LOOP "W452" "port-loop"
    PORT_SUBSCRIPT "W453" "port-subscript"
    PORT_VALUE "W454" "port-value"
}
