#include <stdio.h>

static int ways(int dice, int total) {
    if (dice == 0) return total == 0;
    int count = 0;
    for (int face = 1; face <= 6; face++) count += ways(dice - 1, total - face);
    return count;
}

int main(void) {
    int check = 0;
    for (int total = 20; total <= 50; total++) check = (check + ways(7, total)) % 9973;
    printf("%d\n", check);
}
