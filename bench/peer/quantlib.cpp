// QuantLib's side of the benchmark. Runs one job, named on the command line, on the numbers given on standard
// input, and prints the best time of one run in milliseconds, followed by that run's results.
// Every run builds its own market, instrument and engine, as a caller with new inputs must.
#include <ql/quantlib.hpp>

#include <chrono>
#include <functional>
#include <iostream>
#include <map>

using namespace QuantLib;
using ext::make_shared;
using Numbers = std::vector<double>;

const Date TODAY(1, January, 2024);
const Actual365Fixed DAYS;

struct Row {
  double sign, spot, strike, expiry, rate, yield, vol, price;
  Option::Type type() const { return sign > 0 ? Option::Call : Option::Put; }
  auto payoff() const { return make_shared<PlainVanillaPayoff>(type(), strike); }
};

Date dateAt(double years) { return TODAY + Integer(std::lround(years * 365)); }
Handle<Quote> quote(double value) { return Handle<Quote>(make_shared<SimpleQuote>(value)); }
Handle<YieldTermStructure> curve(double rate) {
  return Handle<YieldTermStructure>(make_shared<FlatForward>(TODAY, rate, DAYS));
}

// BENCHOP's smooth local volatility.
struct SmoothVol : LocalVolTermStructure {
  SmoothVol() : LocalVolTermStructure(TODAY, NullCalendar(), Following, DAYS) {}
  Date maxDate() const override { return Date::maxDate(); }
  Real minStrike() const override { return 0; }
  Real maxStrike() const override { return QL_MAX_REAL; }
  Volatility localVolImpl(Time t, Real spot) const override {
    const double x = spot / 100;
    return 0.15 + 0.15 * (0.5 + 2 * t) * (x - 1.2) * (x - 1.2) / (x * x + 1.44);
  }
};

// A `local` table with no gaps: the log of the vol is linear in the log of the spot, and a column holds up to its time.
struct TableVol : SmoothVol {
  Numbers times, logLevels;
  std::vector<Numbers> logVols;

  // `cells` are the count of columns, their times, and then each level followed by its vols.
  explicit TableVol(const Numbers& cells) : times(&cells[1], &cells[1] + Size(cells[0])), logVols(times.size()) {
    for (Size at = 1 + times.size(); at < cells.size();) {
      logLevels.push_back(std::log(cells[at++]));
      for (Numbers& column : logVols) column.push_back(std::log(cells[at++]));
    }
  }
  Volatility localVolImpl(Time t, Real spot) const override {
    const Numbers& column = logVols[std::lower_bound(times.begin(), times.end() - 1, t) - times.begin()];
    const double x = std::clamp(std::log(spot), logLevels.front(), logLevels.back());
    const Size i = std::lower_bound(logLevels.begin() + 1, logLevels.end(), x) - logLevels.begin();
    return std::exp(column[i] + (column[i - 1] - column[i]) * (logLevels[i] - x) / (logLevels[i] - logLevels[i - 1]));
  }
};

ext::shared_ptr<GeneralizedBlackScholesProcess> process(const Row& row,
                                                        const ext::shared_ptr<LocalVolTermStructure>& local = {}) {
  const Handle<BlackVolTermStructure> flat(make_shared<BlackConstantVol>(TODAY, NullCalendar(), row.vol, DAYS));
  if (!local) return make_shared<GeneralizedBlackScholesProcess>(quote(row.spot), curve(row.yield), curve(row.rate), flat);
  return make_shared<GeneralizedBlackScholesProcess>(quote(row.spot), curve(row.yield), curve(row.rate), flat,
                                                     Handle<LocalVolTermStructure>(local));
}

VanillaOption american(const Row& row) {
  return VanillaOption(row.payoff(), make_shared<AmericanExercise>(TODAY, dateAt(row.expiry)));
}

struct Grid {
  Size space, time, damping;
  FdmSchemeDesc scheme;
};

double solve(const std::string& contract, const Row& row, const Grid& grid) {
  const auto atExpiry = make_shared<EuropeanExercise>(dateAt(row.expiry));
  if (contract == "barrier") {
    BarrierOption option(Barrier::UpOut, 125, 0, row.payoff(), atExpiry);
    option.setPricingEngine(
        make_shared<FdBlackScholesBarrierEngine>(process(row), grid.time, grid.space, grid.damping, grid.scheme));
    return option.NPV();
  }
  const bool local = contract == "local";
  VanillaOption option = contract == "american" ? american(row) : VanillaOption(row.payoff(), atExpiry);
  option.setPricingEngine(make_shared<FdBlackScholesVanillaEngine>(
      process(row, local ? make_shared<SmoothVol>() : nullptr), grid.time, grid.space, grid.damping, grid.scheme, local));
  return option.NPV();
}

// Arguments: contract, scheme, space steps, time steps, damping steps; then, to extrapolate by hand, the
// finer grid's space and time steps and the ratio of the two grids' errors.
std::function<double(const Row&)> finiteDifferences(const std::vector<std::string>& words) {
  const std::map<std::string, FdmSchemeDesc> schemes = {{"douglas", FdmSchemeDesc::Douglas()},
                                                        {"hundsdorfer", FdmSchemeDesc::Hundsdorfer()},
                                                        {"explicit", FdmSchemeDesc::ExplicitEuler()}};
  const Grid grid{std::stoul(words[3]), std::stoul(words[4]), std::stoul(words[5]), schemes.at(words[2])};
  const std::string contract = words[1];
  if (words.size() == 6) return [=](const Row& row) { return solve(contract, row, grid); };
  const Grid finer{std::stoul(words[6]), std::stoul(words[7]), grid.damping, grid.scheme};
  const double ratio = std::stod(words[8]);
  return [=](const Row& row) { return (ratio * solve(contract, row, finer) - solve(contract, row, grid)) / (ratio - 1); };
}

// Arguments: european, american or the level of a down-and-in barrier; then the table's cells.
std::function<double(const Row&)> underTable(const std::vector<std::string>& words) {
  Numbers cells;
  for (Size i = 2; i < words.size(); i++) cells.push_back(std::stod(words[i]));
  return [cells, contract = words[1]](const Row& row) {
    const Grid grid{200, 100, 1, FdmSchemeDesc::Douglas()};
    const auto market = process(row, ext::make_shared<TableVol>(cells));
    const auto atExpiry = make_shared<EuropeanExercise>(dateAt(row.expiry));
    if (contract != "european" && contract != "american") {
      BarrierOption option(Barrier::DownIn, std::stod(contract), 0, row.payoff(), atExpiry);
      option.setPricingEngine(
          make_shared<FdBlackScholesBarrierEngine>(market, grid.time, grid.space, grid.damping, grid.scheme, true));
      return option.NPV();
    }
    VanillaOption option = contract == "american" ? american(row) : VanillaOption(row.payoff(), atExpiry);
    option.setPricingEngine(
        make_shared<FdBlackScholesVanillaEngine>(market, grid.time, grid.space, grid.damping, grid.scheme, true));
    return option.NPV();
  };
}

std::function<double(const Row&)> rowJob(const std::vector<std::string>& words) {
  if (words[0] == "table") return underTable(words);
  if (words[0] == "pde") return finiteDifferences(words);
  if (words[0] == "qdfp") {
    const auto scheme = words[1] == "fast" ? QdFpAmericanEngine::fastScheme() : QdFpAmericanEngine::accurateScheme();
    return [=](const Row& row) {
      VanillaOption option = american(row);
      option.setPricingEngine(make_shared<QdFpAmericanEngine>(process(row), scheme));
      return option.NPV();
    };
  }
  if (words[0] == "american-vol") {
    // Its default range, up to a vol of 400%, fails to bracket some of the quotes.
    return [](const Row& row) { return american(row).impliedVolatility(row.price, process(row), 1e-4, 100, 0.01, 2); };
  }
  QL_REQUIRE(words[0] == "european-vol", "unknown job " << words[0]);
  return [](const Row& row) {
    const double forward = row.spot * std::exp((row.rate - row.yield) * row.expiry);
    const double discount = std::exp(-row.rate * row.expiry);
    return blackFormulaImpliedStdDev(row.type(), row.strike, forward, row.price, discount, 0, Null<Real>(), 1e-12) /
           std::sqrt(row.expiry);
  };
}

// Its least, greatest and mean error in implied vol, from its own one-step prices.
Numbers calibrate(const std::vector<Row>& rows) {
  AndreasenHugeVolatilityInterpl::CalibrationSet quotes;
  for (const Row& row : rows) {
    quotes.emplace_back(make_shared<VanillaOption>(row.payoff(), make_shared<EuropeanExercise>(dateAt(row.expiry))),
                        make_shared<SimpleQuote>(row.vol));
  }
  const AndreasenHugeVolatilityInterpl surface(quotes, quote(rows[0].spot), curve(rows[0].rate), curve(rows[0].yield));
  const auto errors = surface.calibrationError();
  return {ext::get<0>(errors), ext::get<1>(errors), ext::get<2>(errors)};
}

// The same rounds as bestOf in ../measure.ts.
double bestTime(const std::function<void()>& run) {
  using Clock = std::chrono::steady_clock;
  double best = QL_MAX_REAL, total = 0;
  for (int round = 0; round < 4 || total < 600; round++) {
    const auto start = Clock::now();
    double elapsed = 0;
    int runs = 0;
    for (; elapsed < 20; runs++) {
      run();
      elapsed = std::chrono::duration<double, std::milli>(Clock::now() - start).count();
    }
    total += elapsed;
    best = std::min(best, elapsed / runs);
  }
  return best;
}

int main(int count, char** arguments) {
  Settings::instance().evaluationDate() = TODAY;
  const std::vector<std::string> words(arguments + 1, arguments + count);
  std::vector<Row> rows;
  for (Row r; std::cin >> r.sign >> r.spot >> r.strike >> r.expiry >> r.rate >> r.yield >> r.vol >> r.price;) rows.push_back(r);

  Numbers results(rows.size());
  std::function<void()> run = [&] { results = calibrate(rows); };
  if (words[0] != "calibrate") {
    run = [&, job = rowJob(words)] { std::transform(rows.begin(), rows.end(), results.begin(), job); };
  }
  std::cout.precision(17);
  std::cout << bestTime(run);
  for (double result : results) std::cout << ' ' << result;
}
