#include <stdio.h>

#define CAPACITY 10000
static int best[CAPACITY + 1];

int main(void) {
    int seed = 3;
    for (int item = 0; item < 5000; item++) {
        seed = (seed * 109 + 853) % 32749;
        int weight = 20 + seed % 200, value = 1 + seed / 512;
        for (int room = CAPACITY; room >= weight; room--)
            if (best[room - weight] + value > best[room]) best[room] = best[room - weight] + value;
    }
    printf("%d\n", best[CAPACITY] % 9973);
}
