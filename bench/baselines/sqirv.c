/* sqirv for R's deSolve, in its compiled-model interface. */
#include <R.h>
#include <R_ext/Rdynload.h>

static double tau;
static void (*lagged)(double, int *, int, double *);

void set_up(void (*read_parameters)(int *, double *)) {
  int count = 1;
  read_parameters(&count, &tau);
  lagged = (void (*)(double, int *, int, double *))R_GetCCallable("deSolve", "lagvalue");
}

void rates(int *size, double *t, double *y, double *dy, double *output, int *flags) {
  int wanted[2] = {0, 2};
  double past[2] = {6.5, 5};
  if (*t > tau) lagged(*t - tau, wanted, 2, past);
  double S = y[0], Q = y[1], I = y[2], R = y[3], V = y[4], incidence = 0.1543 * past[0] * past[1];
  dy[0] = 5 - (0.087 + 0.0104) * S - incidence + 0.2301 * Q + 0.0266 * R + 0.0096 * V;
  dy[1] = 0.6707 * I - (0.087 + 0.2301 + 0.058) * Q - 0.2206 * Q * V;
  dy[2] = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * I;
  dy[3] = 0.1723 * I + 0.058 * Q - (0.087 + 0.0266 + 0.0255) * R;
  dy[4] = 0.0255 * R + 0.0104 * S - (0.087 + 0.0096) * V + 0.2206 * Q * V;
}
