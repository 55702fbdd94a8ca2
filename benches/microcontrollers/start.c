/* Starts a C twin. QEMU has loaded and zeroed its variables. */

int main(void);

__attribute__((used)) static void run(void) {
    main();
    for (;;) __asm__ volatile("wfi");
}

#define TEXT(value) #value
#define EXPANDED(value) TEXT(value)
#ifdef __arm__
__asm__(".section .start, \"ax\"\n.word " EXPANDED(RESULT) ", run\n.text");
#else
__asm__(".section .start, \"ax\"\nli sp, " EXPANDED(RESULT) "\ntail run\n.text");
#endif
