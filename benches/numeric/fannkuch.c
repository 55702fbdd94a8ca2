#include <stdio.h>

#define N 9
static int p[N + 1], q[N + 1], turns[N + 1];

static int next_permutation(void) {
    for (int k = 2; k <= N; k++) {
        int first = p[1];
        for (int i = 2; i <= k; i++) p[i - 1] = p[i];
        p[k] = first;
        if (++turns[k] < k) return 1;
        turns[k] = 0;
    }
    return 0;
}

int main(void) {
    int most = 0, check = 0;
    for (int round = 0; round < 3; round++) {
        for (int i = 1; i <= N; i++) p[i] = i;
        do {
            int flips = 0;
            for (int i = 1; i <= N; i++) q[i] = p[i];
            for (; q[1] != 1; flips++)
                for (int i = 1, j = q[1]; i < j; i++, j--) {
                    int swapped = q[i];
                    q[i] = q[j];
                    q[j] = swapped;
                }
            check += flips;
            if (check >= 9973) check -= 9973;
            if (flips > most) most = flips;
        } while (next_permutation());
    }
    printf("%d %d\n", most, check);
}
