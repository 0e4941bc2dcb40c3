// drug-resistant with bilinear incidence in any number of equal age bands, in CVODE's BDF method with an analytic
// Jacobian. The state is by compartment and then by age, and the last value is the rate of ageing.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <cmath>
#include <map>

#include "peer.hpp"

enum { S, ES, IS, RS, ER, IR, RR, COMPARTMENTS };

struct Model {
  struct Values {
    double births, betaS, betaR, nu, r, cS, cR, c, wS, wR, mu, d, ageing;
  } p;
  int groups;
  const double *contacts;
  std::vector<sunindextype> rowStarts, columns, places;

  int at(int compartment, int age) const { return compartment * groups + age; }

  double met(const double *x, int infectious, int age) const {
    double sum = 0;
    for (int other = 0; other < groups; other++) sum += contacts[age * groups + other] * x[at(infectious, other)];
    return sum;
  }

  // Calls add(row, column, rate) for every term that is linear in the state.
  template <class Add>
  void linear(Add add) const {
    for (int age = 0; age < groups; age++) {
      auto move = [&](int from, int to, double rate) {
        add(at(to, age), at(from, age), rate);
        add(at(from, age), at(from, age), -rate);
      };
      move(ES, IS, p.nu), move(ER, IR, p.nu), move(IS, RS, p.r * p.cS), move(IR, RR, p.cR);
      move(IS, IR, (1 - p.r) * p.c), move(RS, IS, p.wS), move(RR, IR, p.wR);
      double older = age + 1 < groups ? p.ageing : 0;
      for (int k = 0; k < COMPARTMENTS; k++) {
        add(at(k, age), at(k, age), -(p.mu + older + (k == IS || k == IR ? p.d : 0)));
        if (age + 1 < groups) add(at(k, age + 1), at(k, age), older);
      }
    }
  }

  void rates(const double *x, double *rate) const {
    std::fill(rate, rate + COMPARTMENTS * groups, 0.0);
    rate[0] = p.births;
    linear([&](int row, int column, double value) { rate[row] += value * x[column]; });
    for (int age = 0; age < groups; age++) {
      double sensitive = p.betaS * x[age] * met(x, IS, age), resistant = p.betaR * x[age] * met(x, IR, age);
      rate[age] -= sensitive + resistant;
      rate[at(ES, age)] += sensitive;
      rate[at(ER, age)] += resistant;
    }
  }

  template <class Add>
  void jacobian(const double *x, Add add) const {
    linear(add);
    for (int age = 0; age < groups; age++) {
      for (auto [latent, infectious, beta] : {std::tuple{ES, IS, p.betaS}, std::tuple{ER, IR, p.betaR}}) {
        auto infect = [&, to = at(latent, age)](int column, double slope) {
          add(age, column, -slope);
          add(to, column, slope);
        };
        infect(age, beta * met(x, infectious, age));
        for (int other = 0; other < groups; other++) {
          infect(at(infectious, other), beta * x[age] * contacts[age * groups + other]);
        }
      }
    }
  }

  void findPattern(const double *x) {
    std::map<std::pair<int, int>, int> entries;
    jacobian(x, [&](int row, int column, double) { entries[{row, column}]; });
    rowStarts.assign(COMPARTMENTS * groups + 1, 0);
    for (auto &[entry, place] : entries) {
      place = columns.size();
      columns.push_back(entry.second);
      rowStarts[entry.first + 1] = columns.size();
    }
    jacobian(x, [&](int row, int column, double) { places.push_back(entries[{row, column}]); });
  }
};

static int rates(double, N_Vector x, N_Vector rate, void *model) {
  static_cast<Model *>(model)->rates(NV_DATA_S(x), NV_DATA_S(rate));
  return 0;
}

static int jacobian(double, N_Vector x, N_Vector, SUNMatrix matrix, void *data, N_Vector, N_Vector, N_Vector) {
  const Model &model = *static_cast<Model *>(data);
  if (model.groups == 1) {
    model.jacobian(NV_DATA_S(x), [&](int row, int column, double value) { SM_ELEMENT_D(matrix, row, column) += value; });
    return 0;
  }
  std::copy(model.rowStarts.begin(), model.rowStarts.end(), SM_INDEXPTRS_S(matrix));
  std::copy(model.columns.begin(), model.columns.end(), SM_INDEXVALS_S(matrix));
  size_t next = 0;
  model.jacobian(NV_DATA_S(x), [&](int, int, double value) { SM_DATA_S(matrix)[model.places[next++]] += value; });
  return 0;
}

int handle(Request &request) {
  Model model;
  std::memcpy(&model.p, request.values.data(), sizeof model.p);
  int size = request.start.size();
  model.groups = size / COMPARTMENTS;
  model.contacts = request.extra.data();
  model.findPattern(request.start.data());
  SUNContext context;
  SUNContext_Create(nullptr, &context);
  return answer(request, [&](double end) {
    std::vector<double> state = request.start;
    N_Vector x = N_VMake_Serial(size, state.data(), context);
    bool dense = model.groups == 1;
    SUNMatrix matrix = dense ? SUNDenseMatrix(size, size, context)
                             : SUNSparseMatrix(size, size, model.columns.size(), CSR_MAT, context);
    SUNLinearSolver solver = dense ? SUNLinSol_Dense(x, matrix, context) : SUNLinSol_KLU(x, matrix, context);
    if (!dense) SUNLinSol_KLUSetOrdering(solver, 0);
    void *cvode = CVodeCreate(CV_BDF, context);
    CVodeInit(cvode, rates, 0, x);
    CVodeSStolerances(cvode, request.tolerance, request.tolerance);
    CVodeSetUserData(cvode, &model);
    CVodeSetMaxNumSteps(cvode, 1000000);
    CVodeSetLinearSolver(cvode, solver, matrix);
    CVodeSetJacFn(cvode, jacobian);
    double reached;
    if (CVode(cvode, end, x, &reached, CV_NORMAL) < 0) state.assign(size, NAN);
    CVodeFree(&cvode);
    SUNLinSolFree(solver);
    SUNMatDestroy(matrix);
    N_VDestroy(x);
    return state;
  });
}

int main() { return serve(handle); }
