// A small BLAS. Each of these macros gives it a flaw that a real one has:
//
//   INTEGER, NAME  64-bit integers, without and with a suffix on the symbols
//   NO_DGEMM       a missing symbol
//   WRONG          wrong results
//   READS_C        beta = 0 multiplies C, and so keeps a NaN in it
//   PARALLEL       the answer of openblas_get_parallel, with
//   CALLERS        the most concurrent calls that it gets right
#include <math.h>
#include <stdatomic.h>
#include <unistd.h>

#ifndef INTEGER
#define INTEGER int
#endif
#ifndef NAME
#define NAME(name) name
#endif
#ifndef WRONG
#define WRONG 0
#endif
#ifndef READS_C
#define READS_C 0
#endif

#ifdef PARALLEL
int openblas_get_parallel(void) { return PARALLEL; }

// crowded lingers, so that concurrent calls meet.
static int crowded(void) {
  static atomic_int inside;
  int callers = ++inside;
  usleep(2000);
  inside--;
  return callers > CALLERS;
}
#else
static int crowded(void) { return 0; }
#endif

#define GEMM(name, T)                                                                             \
  void NAME(name)(char *ta, char *tb, INTEGER *m, INTEGER *n, INTEGER *k, T *alpha, T *a,         \
                  INTEGER *lda, T *b, INTEGER *ldb, T *beta, T *c, INTEGER *ldc) {                \
    T start = WRONG || crowded() ? NAN : 0;                                                       \
    for (INTEGER j = 0; j < *n; j++)                                                              \
      for (INTEGER i = 0; i < *m; i++) {                                                          \
        T sum = start, *result = &c[i + j * *ldc];                                                \
        for (INTEGER p = 0; p < *k; p++)                                                          \
          sum += a[*ta == 'N' ? i + p * *lda : p + i * *lda] *                                    \
                 b[*tb == 'N' ? p + j * *ldb : j + p * *ldb];                                     \
        *result = *alpha * sum + (READS_C || *beta != 0 ? *beta * *result : 0);                   \
      }                                                                                           \
  }

GEMM(sgemm_, float)
#ifndef NO_DGEMM
GEMM(dgemm_, double)
#endif

void NAME(dscal_)(INTEGER *n, double *factor, double *x, INTEGER *step) {
  for (INTEGER i = 0; i < *n; i++) x[i * *step] *= *factor;
}
