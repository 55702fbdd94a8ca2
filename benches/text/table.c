#include <stdio.h>

int main(void) {
    for (int i = 1; i <= 600; i++)
        for (int j = 1; j <= 400; j++) printf("ROW %d COLUMN %d  %d  %g \n", i, j, i * j, 1 + j / 8.0);
}
