/* Subroutines for the CALL statement of Honeywell BASIC. docs/dialects/honeywell.md has the rules. */
#ifndef TENPRINT_SUBROUTINES_H
#define TENPRINT_SUBROUTINES_H

/* Each argument is a pointer to one of these. An element's is followed by the rest of its array. */
typedef double tenprint_number;

/* Parameters past those that CALL gave are null pointers, up to this many. */
#define TENPRINT_MOST_ARGUMENTS 16

#ifdef __cplusplus
#define TENPRINT_LINKAGE extern "C"
#else
#define TENPRINT_LINKAGE
#endif

/* Starts subroutine 1 to 10: TENPRINT_SUBROUTINE(1)(tenprint_number *x) { ... } */
#define TENPRINT_SUBROUTINE(number) TENPRINT_LINKAGE void tenprint_sub##number

/* A(row, column) after DIM A(last_row, ...), where `first` is the argument A(0, 0). */
#define TENPRINT_ELEMENT(first, last_row, row, column) ((first)[(row) + ((last_row) + 1) * (column)])

#endif
