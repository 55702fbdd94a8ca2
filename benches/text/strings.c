#include <stdio.h>
#include <string.h>

int main(void) {
    char text[256], reversed[256], greatest[256] = "";
    int seed = 1, check = 0;
    for (int round = 0; round < 40000; round++) {
        int length = 0;
        while (length < 100) {
            seed = (seed * 109 + 853) % 32749;
            text[length++] = 'A' + seed % 26;
        }
        for (int i = 0; i < length; i++) reversed[i] = text[length - 1 - i];
        reversed[length] = 0;
        for (int i = 0; i < length; i++) check += reversed[i] == 'E';
        const char *found = strstr(reversed, "AB");
        check += (found ? found - reversed + 1 : 0) + reversed[length - 1];
        if (strcmp(reversed, greatest) > 0) strcpy(greatest, reversed);
        check %= 9973;
    }
    printf("%.20s %d \n", greatest, check);
}
