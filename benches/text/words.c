#include <stdio.h>
#include <string.h>

#define N 20000
static char words[N + 1][32];

int main(void) {
    int seed = 1;
    for (int round = 1; round <= 4; round++) {
        for (int i = 1; i <= N; i++) {
            seed = (seed * 109 + 853) % 32749;
            sprintf(words[i], "ITEM %d OF %d", seed, round);
        }
        for (int gap = N; gap > 1;) {
            gap = gap / 3 + 1;
            if (gap == 2) gap = 1;
            for (int i = gap + 1; i <= N; i++) {
                char word[32];
                int j = i;
                strcpy(word, words[i]);
                for (; j > gap && strcmp(words[j - gap], word) > 0; j -= gap)
                    strcpy(words[j], words[j - gap]);
                strcpy(words[j], word);
            }
        }
        printf("%s/%s/%s\n", words[1], words[N / 2], words[N]);
    }
}
