// The peer "openblas": its products and factorisations, with plain loops for what lies between them.
#include "serve.h"

#include <cblas.h>

#define GEMM(routine, o, a, b)                                                  \
  routine(CblasRowMajor, CblasNoTrans, CblasNoTrans, a.rows, b.cols, a.cols, 1, \
          a.data, a.cols, b.data, b.cols, 0, o.data, b.cols)

// product sets o to x w. OpenBLAS does a single row faster as a matrix-vector product.
static void product(array o, array x, array w) {
  if (x.rows == 1)
    cblas_sgemv(CblasRowMajor, CblasTrans, w.rows, w.cols, 1, w.data, w.cols, x.data, 1, 0, o.data, 1);
  else
    GEMM(cblas_sgemm, o, x, w);
}

KERNEL void bias_relu(long rows, long cols, float *R h, float *R bias) {
  for (long r = 0; r < rows; r++, h += cols)
    for (long j = 0; j < cols; j++) h[j] = fmaxf(h[j] + bias[j], 0);
}

KERNEL void bias_softmax(long rows, long cols, float *R o, float *R bias) {
  for (long r = 0; r < rows; r++, o += cols) {
    float top = o[0] + bias[0], sum = 0;
    for (long j = 0; j < cols; j++) top = fmaxf(top, o[j] += bias[j]);
    for (long j = 0; j < cols; j++) sum += o[j] = expf(o[j] - top);
    for (long j = 0; j < cols; j++) o[j] *= 1 / sum;
  }
}

static void mlp(array out, array x, array w1, array b1, array w2, array b2) {
  static array hidden;
  if (hidden.rows != x.rows || hidden.cols != w1.cols) {
    free(hidden.data);
    long len = x.rows * w1.cols;
    hidden = (array){aligned_alloc(64, len * sizeof(float)), len, x.rows, w1.cols};
    if (!hidden.data) fail("out of memory");
  }
  product(hidden, x, w1);
  bias_relu(hidden.rows, hidden.cols, hidden.data, b1.data);
  product(out, hidden, w2);
  bias_softmax(out.rows, out.cols, out.data, b2.data);
}

// LAPACK's matrices are column-major, so it sees the transposes of ours.
void dgetrf_(int *m, int *n, double *a, int *lda, int *pivots, int *info);
void dgetrs_(char *trans, int *n, int *count, double *a, int *lda, int *pivots, double *b, int *ldb, int *info);
void dpotrf_(char *triangle, int *n, double *a, int *lda, int *info);

static void solve(array out, array a, array b) {
  static double *factors;
  int n = a.rows, one = 1, info, pivots[n];
  if (!(factors = realloc(factors, a.len * sizeof(double)))) fail("out of memory");
  memcpy(factors, a.data, a.len * sizeof(double));
  memcpy(out.data, b.data, n * sizeof(double));
  dgetrf_(&n, &n, factors, &n, pivots, &info);
  dgetrs_("T", &n, &one, factors, &n, pivots, out.data, &n, &info);
}

static void cholesky(long n, double *l, double *a) {
  for (long i = 0; i < n; i++) {
    memcpy(l + i * n, a + i * n, (i + 1) * sizeof(double));
    memset(l + i * n + i + 1, 0, (n - i - 1) * sizeof(double));
  }
  int order = n, info;
  dpotrf_("U", &order, l, &order, &info);
}

static const char *about(void) {
  static char line[256];
  snprintf(line, sizeof line, "%s(kernel %s)", &OPENBLAS_VERSION[1], openblas_get_corename());
  return line;
}

static int repeat(const char *name, long count, array out, const array *in) {
  WORKLOAD("sgemm", GEMM(cblas_sgemm, out, in[0], in[1]))
  WORKLOAD("dgemm", GEMM(cblas_dgemm, out, in[0], in[1]))
  WORKLOAD("mlp", mlp(out, in[0], in[1], in[2], in[3], in[4]))
  WORKLOAD("solve", solve(out, in[0], in[1]))
  WORKLOAD("cholesky", cholesky(out.rows, out.data, in[0].data))
  return 0;
}
