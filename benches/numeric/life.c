#include <stdio.h>

static char now[82][82], next[82][82];

int main(void) {
    int seed = 7, population = 0;
    for (int i = 1; i <= 80; i++)
        for (int j = 1; j <= 80; j++) {
            seed = (seed * 109 + 853) % 32749;
            now[i][j] = seed <= 12000;
        }
    for (int generation = 0; generation < 1000; generation++) {
        population = 0;
        for (int i = 1; i <= 80; i++)
            for (int j = 1; j <= 80; j++) {
                int sum = 0;
                for (int k = -1; k <= 1; k++)
                    for (int l = -1; l <= 1; l++) sum += now[i + k][j + l];
                next[i][j] = sum == 3 || (sum == 4 && now[i][j]);
                population += next[i][j];
            }
        for (int i = 1; i <= 80; i++)
            for (int j = 1; j <= 80; j++) now[i][j] = next[i][j];
    }
    printf("%d\n", population);
}
