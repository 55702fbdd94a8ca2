#include <stdio.h>
#include <stdlib.h>

#define N 11
static int column[N + 1];

static int is_safe(int row) {
    for (int k = 1; k < row; k++)
        if (column[k] == column[row] || abs(column[k] - column[row]) == row - k) return 0;
    return 1;
}

int main(void) {
    int solutions = 0, row = 1;
    while (row > 0) {
        if (++column[row] > N) row--;
        else if (!is_safe(row)) continue;
        else if (row == N) solutions++;
        else column[++row] = 0;
    }
    printf("%d\n", solutions);
}
