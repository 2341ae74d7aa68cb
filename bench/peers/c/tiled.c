// The peer "c-tiled": one vector operation at a time over tiles that fit in L1,
// the best that a tile interpreter can do.
#include "serve.h"

enum { TILE = 1024 };
static float t0[TILE] __attribute__((aligned(64))), t1[TILE] __attribute__((aligned(64)));

KERNEL void vscale(long n, float *o, float *a, float s) { for (long i = 0; i < n; i++) o[i] = a[i] * s; }
KERNEL void vshift(long n, float *o, float *a, float s) { for (long i = 0; i < n; i++) o[i] = a[i] + s; }
KERNEL void vmul(long n, float *o, float *a, float *b) { for (long i = 0; i < n; i++) o[i] = a[i] * b[i]; }
KERNEL void vadd(long n, float *o, float *a, float *b) { for (long i = 0; i < n; i++) o[i] = a[i] + b[i]; }
KERNEL void vsub(long n, float *o, float *a, float *b) { for (long i = 0; i < n; i++) o[i] = a[i] - b[i]; }

KERNEL void chain(long n, float *o, float *a, float *b, float *c, float *d) {
  for (long i = 0; i < n; i += TILE) {
    long m = n - i < TILE ? n - i : TILE;
    vscale(m, t0, a + i, 2); vscale(m, t1, b + i, 3); vmul(m, t1, t1, c + i);
    vadd(m, t0, t0, t1); vsub(m, o + i, t0, d + i);
  }
}
KERNEL void poly(long n, float *o, float *x) {
  for (long i = 0; i < n; i += TILE) {
    long m = n - i < TILE ? n - i : TILE;
    vscale(m, t0, x + i, 1.f / 9);
    for (int k = 8; k > 1; k--) { vshift(m, t0, t0, 1.f / k); vmul(m, t0, t0, x + i); }
    vshift(m, o + i, t0, 1);
  }
}

static const char *about(void) { return "one operation at a time over tiles, gcc " __VERSION__; }

static int repeat(const char *name, long count, array out, const array *in) {
  WORKLOAD("chain", chain(out.len, out.data, in[0].data, in[1].data, in[2].data, in[3].data))
  WORKLOAD("poly", poly(out.len, out.data, in[0].data))
  return 0;
}
