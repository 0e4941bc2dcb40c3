// The paper models in Boost.Odeint's Dormand-Prince 5(4). The values come in the model's own order.
#include <array>
#include <boost/numeric/odeint.hpp>

#include "peer.hpp"

struct AgeEnvironment {
  using State = std::array<double, 6>;
  double births, gamma, beta1, beta2, beta3, beta4, c, phi, h, k, delta, mu, sigma, d;

  void operator()(const State &x, State &rate, double) const {
    double young = x[0] * (beta1 * x[3] + beta2 * x[5]);
    double adult = x[1] * (beta3 * x[3] + beta4 * x[5]);
    rate[0] = births - young - (gamma + delta) * x[0];
    rate[1] = gamma * x[0] - adult - delta * x[1];
    rate[2] = c * (young + adult) + k * x[4] - (phi + delta) * x[2];
    rate[3] = (1 - c) * (young + adult) + phi * x[2] - (h + delta + mu) * x[3];
    rate[4] = h * x[3] - (k + delta) * x[4];
    rate[5] = sigma * x[3] - d * x[5];
  }
};

struct StandardSeir {
  using State = std::array<double, 4>;
  double b, beta1, beta2, nu, r1, r2, p, d, mu;

  void operator()(const State &x, State &rate, double) const {
    double share = x[2] / (x[0] + x[1] + x[2] + x[3]);
    double first = beta1 * x[0] * share;
    double again = beta2 * x[3] * share;
    rate[0] = b - d * x[0] - first;
    rate[1] = first + again - (d + nu + r1) * x[1] + p * r2 * x[2];
    rate[2] = nu * x[1] - (d + mu + r2) * x[2];
    rate[3] = r1 * x[1] + (1 - p) * r2 * x[2] - d * x[3] - again;
  }
};

struct MigrationSveir {
  using State = std::array<double, 5>;
  double arrivals, h, omega, p, q, eta, beta1, beta2, alpha, phi, epsilon, gamma1, gamma2, mu, delta;

  void operator()(const State &x, State &rate, double) const {
    double force = x[3] / (1 + alpha * x[3]);
    double first = beta1 * x[0] * force;
    double leaked = beta2 * x[1] * force;
    rate[0] = arrivals * h * (1 - eta) - first - mu * x[0];
    rate[1] = arrivals * (omega + h * eta) - leaked - (phi + mu) * x[1];
    rate[2] = arrivals * p + first + leaked - (mu + epsilon + gamma1) * x[2];
    rate[3] = arrivals * q + epsilon * x[2] - (gamma2 + mu + delta) * x[3];
    rate[4] = arrivals * (1 - omega - p - q - h) + gamma1 * x[2] + gamma2 * x[3] + phi * x[1] - mu * x[4];
  }
};

struct DrugResistant {
  using State = std::array<double, 7>;
  double arrivals, betaS, betaR, nu, r, cS, cR, c, wS, wR, mu, d;

  void operator()(const State &x, State &rate, double) const {
    double sensitive = betaS * x[0] * x[2];
    double resistant = betaR * x[0] * x[5];
    rate[0] = arrivals - sensitive - resistant - mu * x[0];
    rate[1] = sensitive - (nu + mu) * x[1];
    rate[2] = nu * x[1] + wS * x[3] - (r * cS + (1 - r) * c + mu + d) * x[2];
    rate[3] = r * cS * x[2] - (wS + mu) * x[3];
    rate[4] = resistant - (nu + mu) * x[4];
    rate[5] = nu * x[4] + wR * x[6] + (1 - r) * c * x[2] - (cR + mu + d) * x[5];
    rate[6] = cR * x[5] - (wR + mu) * x[6];
  }
};

struct Vaccination {
  using State = std::array<double, 6>;
  double arrivals, c, q, omega, beta1, beta2, f1, f2, k1, k2, r, mu, d;

  void operator()(const State &x, State &rate, double) const {
    double first = beta1 * x[0] * x[4];
    double leaked = beta2 * x[1] * x[4];
    rate[0] = (1 - c * q) * arrivals - first - mu * x[0] + omega * x[1];
    rate[1] = c * q * arrivals - leaked - (mu + omega) * x[1];
    rate[2] = (1 - f1) * first - (k1 + mu) * x[2];
    rate[3] = (1 - f2) * leaked - (k2 + mu) * x[3];
    rate[4] = f1 * first + f2 * leaked + k1 * x[2] + k2 * x[3] - (r + mu + d) * x[4];
    rate[5] = r * x[4] - mu * x[5];
  }
};

template <class System>
int solve(const Request &request) {
  namespace odeint = boost::numeric::odeint;
  System system;
  std::memcpy(&system, request.values.data(), sizeof system);
  return answer(request, [&](double end) {
    typename System::State x;
    std::copy(request.start.begin(), request.start.end(), x.begin());
    auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<typename System::State>>(
        request.tolerance, request.tolerance);
    odeint::integrate_adaptive(stepper, system, x, 0.0, end, 0.01);
    return x;
  });
}

int handle(const Request &request) {
  if (request.model == "age-environment") return solve<AgeEnvironment>(request);
  if (request.model == "standard-seir") return solve<StandardSeir>(request);
  if (request.model == "migration-sveir") return solve<MigrationSveir>(request);
  if (request.model == "drug-resistant") return solve<DrugResistant>(request);
  if (request.model == "vaccination") return solve<Vaccination>(request);
  return 2;
}

int main() { return serve(handle); }
