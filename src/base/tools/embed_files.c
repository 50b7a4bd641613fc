// Build tool: embed-files OUTPUT.c SYMBOL FILE... writes the files as an array of EmbeddedFile.
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

// String literals compile many times faster than lists of numbers.
static bool write_entry(FILE *output, const char *path) {
    FILE *input = fopen(path, "rb");
    if (input == NULL) {
        perror(path);
        return false;
    }
    const char *slash = strrchr(path, '/');
    fprintf(output, "{\"%s\", (const uint8_t *)\"", slash != NULL ? slash + 1 : path);
    size_t size = 0;
    for (int byte = fgetc(input); byte != EOF; byte = fgetc(input)) {
        fprintf(output, ++size % 64 == 0 ? "\\%o\"\n\"" : "\\%o", (unsigned)byte);
    }
    fprintf(output, "\", %zu},\n", size);
    return fclose(input) == 0;
}

int main(int argc, char **argv) {
    FILE *output = argc >= 3 ? fopen(argv[1], "w") : NULL;
    if (output == NULL) {
        fputs("usage: embed-files OUTPUT.c SYMBOL FILE...\n", stderr);
        return 1;
    }
    fprintf(output, "#include \"base/embedded.h\"\nconst EmbeddedFile %s[] = {\n", argv[2]);
    bool good = true;
    for (int i = 3; i < argc && good; i++) {
        good = write_entry(output, argv[i]);
    }
    fputs("{NULL, NULL, 0}};\n", output);
    if (fclose(output) != 0 || !good) {
        remove(argv[1]);
        return 1;
    }
    return 0;
}
