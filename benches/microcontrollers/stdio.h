/* In place of a C library: a twin leaves its one result where `count` can read it. */
#define printf(format, value) (*(volatile double *)RESULT = (value))
