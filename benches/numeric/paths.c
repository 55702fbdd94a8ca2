#include <stdio.h>

#define N 200
static int d[N][N];

int main(void) {
    int seed = 5, check = 0;
    for (int round = 0; round < 6; round++) {
        for (int i = 0; i < N; i++)
            for (int j = 0; j < N; j++) {
                seed = (seed * 109 + 853) % 32749;
                d[i][j] = 1 + seed / 32;
            }
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++)
                for (int j = 0; j < N; j++)
                    if (d[i][k] + d[k][j] < d[i][j]) d[i][j] = d[i][k] + d[k][j];
        check += d[0][N - 1] + d[N - 1][round];
    }
    printf("%d\n", check);
}
