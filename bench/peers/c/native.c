// The peer "c": each workload as a loop fused by hand, the best a user gets by dropping to C.
#include "serve.h"

KERNEL void chain(long n, float *R o, float *R a, float *R b, float *R c, float *R d) {
  for (long i = 0; i < n; i++) o[i] = 2 * a[i] + 3 * b[i] * c[i] - d[i];
}
KERNEL void poly(long n, float *R o, float *R x) {
  for (long i = 0; i < n; i++) {
    float p = 1.f / 9;
    for (int k = 8; k >= 1; k--) p = p * x[i] + 1.f / k;
    o[i] = p;
  }
}
KERNEL void gelu(long n, float *R o, float *R x) {
  for (long i = 0; i < n; i++)
    o[i] = .5f * x[i] * (1 + tanhf(.7978845608f * (x[i] + .044715f * x[i] * x[i] * x[i])));
}
KERNEL float distance(long n, float *R a, float *R b) {
  float s = 0;
  for (long i = 0; i < n; i++) s += (a[i] - b[i]) * (a[i] - b[i]);
  return sqrtf(s);
}
KERNEL void blackscholes(long n, double *R o, double *R s, double *R k, double *R t) {
  for (long i = 0; i < n; i++) {
    double v = .3 * sqrt(t[i]), d1 = (log(s[i] / k[i]) + .095 * t[i]) / v, d2 = d1 - v;
    o[i] = s[i] * .5 * (1 + erf(d1 * M_SQRT1_2)) - k[i] * exp(-.05 * t[i]) * .5 * (1 + erf(d2 * M_SQRT1_2));
  }
}
KERNEL void haversine(long n, double *R o, double *R lat, double *R lon) {
  for (long i = 0; i < n; i++) {
    double p = sin((lat[i] - .7) * .5), q = sin((lon[i] - .2) * .5);
    o[i] = 12742 * asin(sqrt(p * p + .7648421872844885 * cos(lat[i]) * q * q));
  }
}
KERNEL void softmax(long rows, long cols, float *R o, float *R x) {
  for (long r = 0; r < rows; r++, x += cols, o += cols) {
    float m = x[0], s = 0;
    for (long j = 0; j < cols; j++) m = fmaxf(m, x[j]);
    for (long j = 0; j < cols; j++) s += o[j] = expf(x[j] - m);
    for (long j = 0; j < cols; j++) o[j] *= 1 / s;
  }
}
KERNEL void layernorm(long rows, long cols, float *R o, float *R x, float *R g, float *R b) {
  for (long r = 0; r < rows; r++, x += cols, o += cols) {
    float m = 0, v = 0;
    for (long j = 0; j < cols; j++) m += x[j];
    m /= cols;
    for (long j = 0; j < cols; j++) v += (x[j] - m) * (x[j] - m);
    v = 1 / sqrtf(v / cols + 1e-5f);
    for (long j = 0; j < cols; j++) o[j] = (x[j] - m) * v * g[j] + b[j];
  }
}
KERNEL void points(long rows, float *R o, float *R x) {
  for (long r = 0; r < rows; r++) o[r] = sqrtf(x[3 * r] * x[3 * r] + x[3 * r + 1] * x[3 * r + 1] + x[3 * r + 2] * x[3 * r + 2]);
}
KERNEL void standardize(long rows, float *R o, float *R x) {
  float m[64] = {0}, v[64] = {0};
  for (long r = 0; r < rows; r++) for (int j = 0; j < 64; j++) m[j] += x[64 * r + j];
  for (int j = 0; j < 64; j++) m[j] /= rows;
  for (long r = 0; r < rows; r++) for (int j = 0; j < 64; j++) v[j] += (x[64 * r + j] - m[j]) * (x[64 * r + j] - m[j]);
  for (int j = 0; j < 64; j++) v[j] = 1 / sqrtf(v[j] / rows);
  for (long r = 0; r < rows; r++) for (int j = 0; j < 64; j++) o[64 * r + j] = (x[64 * r + j] - m[j]) * v[j];
}
KERNEL void adam(long n, float *R o, float *R w, float *R g, float *R m, float *R v) {
  for (long i = 0; i < n; i++)
    o[i] = w[i] - .01f * (.9f * m[i] + .1f * g[i]) / (sqrtf(.999f * v[i] + .001f * g[i] * g[i]) + 1e-8f);
}
KERNEL float logloss(long n, float *R a, float *R b) {
  float s = 0;
  for (long i = 0; i < n; i++) {
    float p = .5f * a[i], y = b[i] - .5f;
    s += y * logf(p) + (1 - y) * logf(1 - p);
  }
  return -s / n;
}
KERNEL void cosine(long rows, long cols, float *R o, float *R a, float *R b) {
  for (long r = 0; r < rows; r++, a += cols, b += cols) {
    float ab = 0, aa = 0, bb = 0;
    for (long j = 0; j < cols; j++) ab += a[j] * b[j], aa += a[j] * a[j], bb += b[j] * b[j];
    o[r] = ab / sqrtf(aa * bb);
  }
}
KERNEL void stencil(long n, float *R o, float *R x) {
  for (long i = 0; i < n - 2; i++) o[i] = .25f * (x[i] + x[i + 2]) + .5f * x[i + 1];
}
KERNEL void wave(long n, double *R o, double *R t, double *R phase) {
  for (long i = 0; i < n; i++) {
    double ringing = exp(-t[i]) * cos(8 * t[i] + phase[i]);
    o[i] = ringing < .1 * phase[i] ? ringing : .1 * phase[i];
  }
}
KERNEL void swiglu(long n, float *R o, float *R a, float *R b) {
  for (long i = 0; i < n; i++) o[i] = a[i] * b[i] / (1 + expf(-a[i]));
}
KERNEL void minmax(long rows, long cols, float *R o, float *R x) {
  for (long r = 0; r < rows; r++, x += cols, o += cols) {
    float low = x[0], high = x[0];
    for (long j = 0; j < cols; j++) low = fminf(low, x[j]), high = fmaxf(high, x[j]);
    for (long j = 0; j < cols; j++) o[j] = (x[j] - low) * (1 / (high - low));
  }
}
KERNEL void cross(long rows, float *R o, float *R a, float *R b) {
  for (long r = 0; r < rows; r++, o += 3, a += 3, b += 3) {
    o[0] = a[1] * b[2] - a[2] * b[1];
    o[1] = a[2] * b[0] - a[0] * b[2];
    o[2] = a[0] * b[1] - a[1] * b[0];
  }
}
KERNEL double huber(long n, double *R a, double *R b) {
  double s = 0;
  for (long i = 0; i < n; i++) {
    double gap = fabs(a[i] - b[i]);
    s += gap < .25 ? .5 * gap * gap : .25 * (gap - .125);
  }
  return s;
}
KERNEL void spiral(long n, float *R o, float *R x, float *R y) {
  for (long i = 0; i < n; i++) o[i] = sqrtf(x[i] * x[i] + y[i] * y[i]) * atan2f(y[i], x[i]);
}
KERNEL void rbf(long rows, long cols, float *R o, float *R a, float *R b) {
  for (long r = 0; r < rows; r++, o += cols)
    for (long j = 0; j < cols; j++) o[j] = expf(-2 * (a[r] - b[j]) * (a[r] - b[j]));
}

static const char *about(void) { return "loops fused by hand, gcc " __VERSION__; }

static int repeat(const char *name, long count, array out, const array *in) {
  void *o = out.data, *a = in[0].data, *b = in[1].data, *c = in[2].data, *d = in[3].data;
  long n = in[0].len, rows = in[0].rows, cols = in[0].cols;
  WORKLOAD("chain", chain(n, o, a, b, c, d))
  WORKLOAD("poly", poly(n, o, a))
  WORKLOAD("gelu", gelu(n, o, a))
  WORKLOAD("distance", *(float *)o = distance(n, a, b))
  WORKLOAD("blackscholes", blackscholes(n, o, a, b, c))
  WORKLOAD("haversine", haversine(n, o, a, b))
  WORKLOAD("softmax", softmax(rows, cols, o, a))
  WORKLOAD("layernorm", layernorm(rows, cols, o, a, b, c))
  WORKLOAD("points", points(rows, o, a))
  WORKLOAD("standardize", standardize(rows, o, a))
  WORKLOAD("adam", adam(n, o, a, b, c, d))
  WORKLOAD("logloss", *(float *)o = logloss(n, a, b))
  WORKLOAD("cosine", cosine(rows, cols, o, a, b))
  WORKLOAD("stencil", stencil(n, o, a))
  WORKLOAD("wave", wave(n, o, a, b))
  WORKLOAD("swiglu", swiglu(n, o, a, b))
  WORKLOAD("minmax", minmax(rows, cols, o, a))
  WORKLOAD("cross", cross(rows, o, a, b))
  WORKLOAD("huber", *(double *)o = huber(n, a, b))
  WORKLOAD("spiral", spiral(n, o, a, b))
  WORKLOAD("rbf", rbf(n, in[1].len, o, a, b))
  return 0;
}
