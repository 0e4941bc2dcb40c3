// The study by age, written by hand: loops over 18 age groups, which the compiler vectorises, in Dormand and Prince's
// 5(4) pair. Steps end on the knots. The state is by compartment and then by age.
#include <array>
#include <cmath>

#include "peer.hpp"

constexpr int GROUPS = 18, KNOTS = 5, SIZE = 7 * GROUPS;
constexpr double YEARS = 55, STRETCH = YEARS / (KNOTS - 1), AGEING = 0.2;
using State = std::array<double, SIZE>;

struct Model {
  struct Values {
    double beta, eps, reinfection, fast, stabilise, late, onset, selfCure, death, diagnosis, completion, relapse;
    double births, mu, risk[KNOTS], detection[KNOTS], muFactor[GROUPS], fastFactor[GROUPS], infectiousness[GROUPS];
  } p;
  double met[GROUPS][GROUPS];  // the row is who infects
  double leave[GROUPS], fast[GROUPS];

  explicit Model(const Request &request) {
    std::memcpy(&p, request.values.data(), sizeof p);
    for (int a = 0; a < GROUPS; a++) {
      leave[a] = p.mu * p.muFactor[a] + (a + 1 < GROUPS ? AGEING : 0);
      fast[a] = p.fast * p.fastFactor[a];
      for (int b = 0; b < GROUPS; b++) met[a][b] = p.beta * p.infectiousness[a] * request.extra[b * GROUPS + a];
    }
  }

  void rates(int knot, double time, const double *__restrict x, double *__restrict rate) const {
    double along = time / STRETCH - knot;
    double risk = p.risk[knot] + along * (p.risk[knot + 1] - p.risk[knot]);
    double found = p.diagnosis * (p.detection[knot] + along * (p.detection[knot + 1] - p.detection[knot]));
    const double *S = x, *E = S + GROUPS, *L = E + GROUPS, *A = L + GROUPS, *I = A + GROUPS, *T = I + GROUPS,
                 *R = T + GROUPS;
    double size[GROUPS], share[GROUPS], force[GROUPS] = {}, everyone = 0;
    for (int a = 0; a < GROUPS; a++) {
      size[a] = S[a] + E[a] + L[a] + A[a] + I[a] + T[a] + R[a];
      share[a] = (I[a] + p.eps * A[a]) / size[a];
    }
    for (int b = 0; b < GROUPS; b++) {
      everyone += size[b];
#pragma omp simd
      for (int a = 0; a < GROUPS; a++) force[a] += met[b][a] * share[b];
    }
#pragma omp simd
    for (int a = 0; a < GROUPS; a++) {
      double again = p.reinfection * force[a], early = risk * fast[a] * E[a], late = risk * p.late * L[a];
      rate[a] = -(force[a] + leave[a]) * S[a];
      rate[GROUPS + a] = force[a] * S[a] + again * (L[a] + R[a]) - early - (p.stabilise + leave[a]) * E[a];
      rate[2 * GROUPS + a] = p.stabilise * E[a] - late - (again + leave[a]) * L[a];
      rate[3 * GROUPS + a] = early + late + p.relapse * R[a] - (p.onset + p.selfCure + leave[a]) * A[a];
      rate[4 * GROUPS + a] = p.onset * A[a] - (p.selfCure + found + p.death + leave[a]) * I[a];
      rate[5 * GROUPS + a] = found * I[a] - (p.completion + leave[a]) * T[a];
      rate[6 * GROUPS + a] = p.selfCure * (A[a] + I[a]) + p.completion * T[a] - (again + p.relapse + leave[a]) * R[a];
    }
    for (int first = 0; first < SIZE; first += GROUPS) {
#pragma omp simd
      for (int a = 1; a < GROUPS; a++) rate[first + a] += AGEING * x[first + a - 1];
    }
    rate[0] += p.births * everyone;
  }
};

// Takes a step from x, whose rate is k1, to y, whose rate is k7. Returns the error as a multiple of the tolerance.
double step(const Model &model, int knot, double t, double h, double tolerance, const State &x, const State &k1,
            State &y, State &k7) {
  alignas(64) State k2, k3, k4, k5, k6;
  auto stage = [&](double node, State &rate, auto slope) {
#pragma omp simd
    for (int i = 0; i < SIZE; i++) y[i] = x[i] + h * slope(i);
    model.rates(knot, t + node * h, y.data(), rate.data());
  };
  stage(0.2, k2, [&](int i) { return 0.2 * k1[i]; });
  stage(0.3, k3, [&](int i) { return 3. / 40 * k1[i] + 9. / 40 * k2[i]; });
  stage(0.8, k4, [&](int i) { return 44. / 45 * k1[i] - 56. / 15 * k2[i] + 32. / 9 * k3[i]; });
  stage(8. / 9, k5, [&](int i) {
    return 19372. / 6561 * k1[i] - 25360. / 2187 * k2[i] + 64448. / 6561 * k3[i] - 212. / 729 * k4[i];
  });
  stage(1, k6, [&](int i) {
    return 9017. / 3168 * k1[i] - 355. / 33 * k2[i] + 46732. / 5247 * k3[i] + 49. / 176 * k4[i] - 5103. / 18656 * k5[i];
  });
  stage(1, k7, [&](int i) {
    return 35. / 384 * k1[i] + 500. / 1113 * k3[i] + 125. / 192 * k4[i] - 2187. / 6784 * k5[i] + 11. / 84 * k6[i];
  });
  double squares = 0;
#pragma omp simd reduction(+ : squares)
  for (int i = 0; i < SIZE; i++) {
    double error = 71. / 57600 * k1[i] - 71. / 16695 * k3[i] + 71. / 1920 * k4[i] - 17253. / 339200 * k5[i] +
                   22. / 525 * k6[i] - 1. / 40 * k7[i];
    double scaled = error / (1 + std::abs(y[i]));
    squares += scaled * scaled;
  }
  return h * std::sqrt(squares / SIZE) / tolerance;
}

State solve(const Request &request, double end) {
  Model model(request);
  alignas(64) State x, y, k1, k7;
  std::copy(request.start.begin(), request.start.end(), x.begin());
  double t = 0, h = 0.01;
  model.rates(0, t, x.data(), k1.data());
  for (int knot = 0; t < end; knot++) {
    for (double stop = std::min(end, (knot + 1) * STRETCH); t < stop;) {
      double length = std::min(h, stop - t);
      double error = step(model, knot, t, length, request.tolerance, x, k1, y, k7);
      if (error <= 1) t = length == h ? t + h : stop, x = y, k1 = k7;
      if (error > 1 || length == h) h = length * std::clamp(0.9 * std::pow(error, -0.2), 0.2, 5.0);
    }
  }
  return x;
}

int main() {
  return serve([](const Request &request) {
    if (request.values.size() * sizeof(double) != sizeof(Model::Values) || request.start.size() != SIZE) return 2;
    return answer(request, [&](double end) { return solve(request, end); });
  });
}
