// What the peers share: they read requests until the input ends, and answer each with either the results at its ends or
// the time of a solve, and then an empty line.
#include <algorithm>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <iostream>
#include <string>
#include <vector>

struct Request {
  std::string model;
  std::string clock;  // "wall" or "cpu"
  double tolerance;
  double seconds;  // how long to time for, or 0 to print results
  std::vector<double> ends, values, start, extra;

  bool read() {
    std::cin >> model >> clock >> tolerance >> seconds;
    for (auto *list : {&ends, &values, &start, &extra}) {
      size_t size = 0;
      std::cin >> size;
      list->resize(size);
      for (double &number : *list) std::cin >> number;
    }
    return bool(std::cin);
  }
};

template <class Handle>
int serve(Handle handle) {
  for (Request request; request.read();) {
    if (int status = handle(request)) return status;
    std::printf("\n");
    std::fflush(stdout);
  }
  return 0;
}

template <class Solve>
int answer(const Request &request, Solve solve) {
  if (request.seconds == 0) {
    for (double end : request.ends) {
      for (double value : solve(end)) std::printf("%.17g\n", value);
    }
    return 0;
  }
  auto now = [clock = request.clock == "cpu" ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC] {
    timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
  };
  volatile double end = request.ends.back();
  volatile double sink = 0;
  std::vector<double> times;
  int count = 1;
  for (double stop = now() + request.seconds; times.empty() || now() < stop;) {
    double begin = now();
    for (int i = 0; i < count; i++) sink = sink + solve(end)[0];
    double elapsed = now() - begin;
    if (elapsed < 0.005) {
      count *= 2;
    } else {
      times.push_back(elapsed / count);
    }
  }
  std::sort(times.begin(), times.end());
  std::printf("%.6g\n", times[times.size() / 2]);
  return 0;
}
