#include <stdio.h>
#include <string.h>

int main(void) {
    FILE *file = fopen("RECORDS.DAT", "w");
    if (!file) return 1;
    for (int i = 1; i <= 200000; i++) fprintf(file, "CUSTOMER NAME, %d , %d \r\n", i, i % 97);
    fclose(file);
    if (!(file = fopen("RECORDS.DAT", "r"))) return 1;
    char name[256];
    int a, b, check = 0;
    while (fscanf(file, " %255[^,],%d ,%d", name, &a, &b) == 3)
        check = (check + strlen(name) + a + b) % 9973;
    fclose(file);
    printf(" %d \n", check);
}
