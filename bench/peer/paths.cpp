// The peers for path-dependent contracts. Runs the job that is named on the command line, and prints the best
// time of one run in milliseconds, followed by that run's results.
#include <ql/exercise.hpp>
#include <ql/instruments/asianoption.hpp>
#include <ql/pricingengines/asian/fdblackscholesasianengine.hpp>
#include <ql/processes/blackscholesprocess.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/thirty360.hpp>

#include <chrono>
#include <iostream>
#include <random>

using namespace QuantLib;
using Numbers = std::vector<double>;

// A one-year call on twelve monthly fixings: spot and strike 100, a rate of 3% and a vol of 20%.
// The grid is the cheapest that was found to come within 1e-4.
Numbers asian() {
  const Date today(1, January, 2024);
  Settings::instance().evaluationDate() = today;
  const Thirty360 months(Thirty360::BondBasis);
  std::vector<Date> fixings;
  for (int month = 1; month <= 12; month++) fixings.push_back(today + month * Months);
  const auto process = ext::make_shared<BlackScholesProcess>(
      Handle<Quote>(ext::make_shared<SimpleQuote>(100)),
      Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, 0.03, months)),
      Handle<BlackVolTermStructure>(ext::make_shared<BlackConstantVol>(today, NullCalendar(), 0.2, months)));
  DiscreteAveragingAsianOption option(Average::Arithmetic, 0, 0, fixings,
                                      ext::make_shared<PlainVanillaPayoff>(Option::Call, 100),
                                      ext::make_shared<EuropeanExercise>(fixings.back()));
  option.setPricingEngine(ext::make_shared<FdBlackScholesAsianEngine>(process, 48, 200, 300));
  return {option.NPV()};
}

// A three-year note with quarterly observations: called from 100%, a coupon of 2% from 70%, knocked in at 60% on
// any of 252 days a year. Plain Monte Carlo, with an Euler step in the log of the spot for each day, and a path
// ends at its call. Gives the mean and its standard error.
Numbers autocall() {
  const int paths = 20000, days = 756, quarter = 63;
  const double rate = 0.03, yield = 0.02, step = 1.0 / 252, root = std::sqrt(step);
  const double knockIn = std::log(0.6), couponBarrier = std::log(0.7);
  Numbers skew(days), discount(days);
  for (int day = 0; day < days; day++) {
    skew[day] = 0.12 * std::exp(-(day + 0.5) * step / 2);
    discount[day] = std::exp(-rate * (day + 1) * step);
  }
  std::mt19937_64 bits(1);
  std::normal_distribution<double> normal;
  double sum = 0, squares = 0;
  for (int path = 0; path < paths; path++) {
    double x = 0, paid = 0;
    bool knockedIn = false, called = false;
    for (int day = 0; day < days && !called; day++) {
      const double vol = 0.22 - skew[day] * std::tanh(3 * x);
      x += (rate - yield - vol * vol / 2) * step + vol * root * normal(bits);
      knockedIn |= x <= knockIn;
      if ((day + 1) % quarter != 0) continue;
      called = x >= 0;
      paid += discount[day] * ((x >= couponBarrier ? 0.02 : 0) + called);
    }
    if (!called) paid += discount.back() * (knockedIn ? std::exp(x) : 1);
    sum += paid;
    squares += paid * paid;
  }
  const double mean = sum / paths;
  return {mean, std::sqrt((squares / paths - mean * mean) / (paths - 1))};
}

int main(int count, char** words) {
  const std::string job = count == 2 ? words[1] : "";
  if (job != "asian" && job != "autocall") {
    std::cerr << "Name one job: asian or autocall.";
    return 2;
  }
  Numbers results;
  double best = INFINITY;
  for (int round = 0; round < 2; round++) {
    const auto start = std::chrono::steady_clock::now();
    results = job == "asian" ? asian() : autocall();
    best = std::min(best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  std::cout.precision(15);
  std::cout << best;
  for (const double result : results) std::cout << ' ' << result;
}
