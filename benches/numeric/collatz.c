#include <stdio.h>

int main(void) {
    int check = 0;
    for (int round = 1; round <= 50; round++)
        for (int start = 1; start <= 4000 + round; start++) {
            int steps = 0;
            for (long n = start; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
            check = (check + steps) % 9973;
        }
    printf("%d\n", check);
}
