// The peer "libmvec": each math function alone, in a loop that gcc gives to glibc's vector library.
#include "serve.h"

#include <gnu/libc-version.h>

#define FUNCTIONS(ONE, TWO)                                                        \
  ONE(exp) ONE(exp2) ONE(expm1) ONE(log) ONE(log2) ONE(log10) ONE(log1p)           \
  ONE(sin) ONE(cos) ONE(tan) ONE(asin) ONE(acos) ONE(atan) ONE(erf) ONE(erfc)      \
  ONE(sinh) ONE(cosh) ONE(tanh) ONE(asinh) ONE(acosh) ONE(atanh)                   \
  TWO(pow) TWO(atan2) TWO(hypot)

#define LOOP(f, type, ...)                                      \
  KERNEL void loop_##f(long n, type *R o, type *R x, type *R y) { \
    for (long i = 0; i < n; i++) o[i] = f(__VA_ARGS__);         \
  }
#define UNARY(name) LOOP(name, double, x[i]) LOOP(name##f, float, x[i])
#define BINARY(name) LOOP(name, double, x[i], y[i]) LOOP(name##f, float, x[i], y[i])
FUNCTIONS(UNARY, BINARY)

static const char *about(void) {
  static char line[64];
  snprintf(line, sizeof line, "glibc %s", gnu_get_libc_version());
  return line;
}

#define ENTRY(f) WORKLOAD(#f, loop_##f(out.len, out.data, in[0].data, in[1].data))
#define ENTRIES(name) ENTRY(name) ENTRY(name##f)

static int repeat(const char *name, long count, array out, const array *in) {
  FUNCTIONS(ENTRIES, ENTRIES)
  return 0;
}
