// The main function of a peer written in C. Package wire describes the protocol.
// A peer includes this file first, and defines about and repeat.
#define _GNU_SOURCE
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>

// A kernel is compiled on its own, so that the timing loop cannot hoist or drop it.
#define KERNEL __attribute__((noinline, noipa))
#define R restrict

// cols is the size of the last axis, and rows is len / cols.
typedef struct { void *data; long len, rows, cols; } array;

// about returns the line that describes the peer.
static const char *about(void);

// repeat runs the named workload count times. It returns 0 if the peer lacks it.
// Its body is a list of WORKLOAD entries.
static int repeat(const char *name, long count, array out, const array *in);

#define WORKLOAD(label, call)                \
  if (!strcmp(name, label)) {                \
    for (long i = 0; i < count; i++) call;   \
    return 1;                                \
  }

static void fail(const char *why) {
  fprintf(stderr, "%s\n", why);
  exit(1);
}

static long long now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1000000000LL + t.tv_nsec;
}

static array parse_array(char *memory, char *word) {
  array a = {memory + strtol(word, &word, 10), 1, 1, 1};
  while (*word == ',') {
    a.rows = a.len;
    a.cols = strtol(word + 1, &word, 10);
    a.len *= a.cols;
  }
  return a;
}

int main(void) {
  enum { MEMORY = 3, MAX_ARRAYS = 16 };
  struct stat file;
  if (fstat(MEMORY, &file)) fail("no shared memory on descriptor 3");
  char *memory = mmap(0, file.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, MEMORY, 0);
  if (memory == MAP_FAILED) fail("cannot map the shared memory");
  setvbuf(stdout, 0, _IOLBF, 0);
  puts(about());

  char line[1024], name[64] = "";
  array arrays[MAX_ARRAYS] = {0};
  while (fgets(line, sizeof line, stdin)) {
    long count;
    int head = 0, n = 0;
    if (sscanf(line, "run %ld", &count) == 1) {
      long long start = now();
      if (!repeat(name, count, arrays[0], arrays + 1)) fail("no workload is loaded");
      printf("%lld\n", now() - start);
    } else if (sscanf(line, "load %63s %*d%n", name, &head) == 1 && head) {
      for (char *word = strtok(line + head, " \n"); word; word = strtok(0, " \n")) {
        if (n == MAX_ARRAYS) fail("too many arrays");
        arrays[n++] = parse_array(memory, word);
      }
      puts(repeat(name, 0, arrays[0], arrays + 1) ? "ok" : "none");
    } else {
      fail("unexpected request");
    }
  }
}
