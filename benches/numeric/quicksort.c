#include <stdio.h>

#define N 20000
static int a[N + 1];

static void sort(int left, int right) {
    while (left < right) {
        int pivot = a[(left + right) / 2], i = left, j = right;
        while (i <= j) {
            while (a[i] < pivot) i++;
            while (a[j] > pivot) j--;
            if (i > j) break;
            int swapped = a[i];
            a[i++] = a[j];
            a[j--] = swapped;
        }
        sort(left, j);
        left = i;
    }
}

int main(void) {
    int seed = 1, check = 0;
    for (int round = 1; round <= 40; round++) {
        for (int i = 1; i <= N; i++) a[i] = seed = (seed * 125 + 7) % 65536;
        sort(1, N);
        check = (check + a[round * 400]) % 9973;
    }
    printf("%d\n", check);
}
