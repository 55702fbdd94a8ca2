#include "subroutines.h"

/* CALL (1, A(I), N) sorts the N elements from A(I) on. */
TENPRINT_SUBROUTINE(1)(tenprint_number *values, const tenprint_number *count) {
    for (long next = 1; next < (long)*count; next++) {
        tenprint_number value = values[next];
        long place = next;
        for (; place > 0 && values[place - 1] > value; place--) {
            values[place] = values[place - 1];
        }
        values[place] = value;
    }
}
