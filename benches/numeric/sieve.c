#include <stdio.h>

#define N 30000
static char flags[N + 1];

int main(void) {
    int count = 0;
    for (int round = 0; round < 600; round++) {
        count = 0;
        for (int i = 2; i <= N; i++) flags[i] = 1;
        for (int i = 2; i <= N; i++) {
            if (!flags[i]) continue;
            count++;
            for (int k = i + i; k <= N; k += i) flags[k] = 0;
        }
    }
    printf("%d\n", count);
}
