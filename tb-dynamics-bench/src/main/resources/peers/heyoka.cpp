// age-environment in heyoka's Taylor integrator, set up for speed: compiled once and outside the timing, with fast math,
// the fewest products, and sums of parameters worked out before each run. The parameters are given at run time.
#include <array>
#include <cstdint>
#include <heyoka/expression.hpp>
#include <heyoka/kw.hpp>
#include <heyoka/llvm_state.hpp>
#include <heyoka/math/sum.hpp>
#include <heyoka/taylor.hpp>
#include <span>

#include "peer.hpp"

namespace hy = heyoka;

constexpr size_t VALUES = 14, STATES = 6, INFECTIOUS = 3, TIMES = 20;

// With a total, a seventh equation counts all who become infectious.
auto equations(bool total) {
  auto [s1, s2, e, i, r, w, cases] = hy::make_vars("S1", "S2", "E", "I", "R", "W", "cases");
  auto p = hy::par;
  auto young = s1 * (p[2] * i + p[3] * w);
  auto adult = s2 * (p[4] * i + p[5] * w);
  auto infections = young + adult;
  auto onsets = p[7] * infections + p[8] * e;
  std::vector system{
      hy::prime(s1) = p[0] - young - p[12] * s1,
      hy::prime(s2) = p[1] * s1 - adult - p[11] * s2,
      hy::prime(e) = p[6] * infections + p[10] * r - p[13] * e,
      hy::prime(i) = onsets - p[14] * i,
      hy::prime(r) = p[9] * i - p[15] * r,
      hy::prime(w) = p[16] * i - p[17] * w};
  if (total) system.push_back(hy::prime(cases) = onsets);
  return system;
}

// Writes one run's parameters and start, whose entries lie a stride apart.
void load(const double *values, const std::vector<double> &start, bool total, double *pars, double *state, size_t stride) {
  std::array<double, VALUES> given;
  std::copy_n(values, VALUES, given.begin());
  auto [births, gamma, beta1, beta2, beta3, beta4, c, phi, h, k, delta, mu, sigma, d] = given;
  const double folded[] = {births, gamma, beta1, beta2,         beta3,       beta4,          c,         1 - c, phi,
                           h,      k,     delta, gamma + delta, phi + delta, h + delta + mu, k + delta, sigma, d};
  for (size_t j = 0; j < std::size(folded); j++) pars[j * stride] = folded[j];
  for (size_t j = 0; j < STATES; j++) state[j * stride] = start[j];
  if (total) state[STATES * stride] = 0;
}

int one(const Request &request) {
  hy::taylor_adaptive<double> solver{equations(false), request.start, hy::kw::tol = request.tolerance,
                                     hy::kw::fast_math = true};
  return answer(request, [&](double end) {
    load(request.values.data(), request.start, false, solver.get_pars_data(), solver.get_state_data(), 1);
    solver.set_time(0);
    solver.propagate_until(end);
    return std::span(solver.get_state());
  });
}

// The values are those of every run, one run after another, so no sampling is timed. Nor is any quantile.
int ensemble(const Request &request, bool total, bool bands) {
  const std::uint32_t lanes = hy::recommended_simd_size<double>();
  const size_t runs = request.values.size() / VALUES, times = bands ? TIMES : 1, states = STATES + total;
  if (runs % lanes != 0) return 2;
  hy::taylor_adaptive_batch<double> solver{equations(total), std::vector<double>(states * lanes), lanes,
                                           hy::kw::tol = request.tolerance, hy::kw::fast_math = true};
  std::vector<double> results(times * runs), grid((TIMES + 1) * lanes);
  return answer(request, [&](double end) {
    for (size_t at = 0; at < grid.size(); at++) grid[at] = end * (at / lanes) / TIMES;
    for (size_t first = 0; first < runs; first += lanes) {
      for (size_t lane = 0; lane < lanes; lane++) {
        load(&request.values[(first + lane) * VALUES], request.start, total, solver.get_pars_data() + lane,
             solver.get_state_data() + lane, lanes);
      }
      solver.set_time(0.0);
      if (bands) {
        auto [callback, path] = solver.propagate_grid(grid);
        for (size_t time = 0; time < TIMES; time++) {
          std::copy_n(&path[((time + 1) * states + INFECTIOUS) * lanes], lanes, &results[time * runs + first]);
        }
      } else {
        solver.propagate_until(end);
        std::copy_n(solver.get_state_data() + (total ? STATES : INFECTIOUS) * lanes, lanes, &results[first]);
      }
    }
    return std::span(results);
  });
}

int main() {
  return serve([](const Request &request) {
    if (request.model == "age-environment") return one(request);
    if (request.model == "VALUE") return ensemble(request, false, false);
    if (request.model == "TOTAL") return ensemble(request, true, false);
    if (request.model == "BANDS") return ensemble(request, false, true);
    return 2;
  });
}
