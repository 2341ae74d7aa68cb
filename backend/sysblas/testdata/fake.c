// A BLAS with a flaw, which a macro chooses.
#ifndef INTEGER
#define INTEGER int
#endif
#ifndef NAME
#define NAME(name) name
#endif

void NAME(sgemm_)(void) {}

#ifndef NO_DGEMM
void NAME(dgemm_)(void) {}
#endif

void NAME(dscal_)(INTEGER *n, double *factor, double *x, INTEGER *step) {
  for (INTEGER i = 0; i < *n; i++) x[i * *step] *= *factor;
}
