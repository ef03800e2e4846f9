// The draw, and the suites that say where problems come from.
#include "bench/problems/draw.h"

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <map>
#include <set>

#include "bench/problems/dice.h"
#include "bench/problems/parser.h"
#include "bench/support/usage_error.h"

namespace twiddle::bench {
namespace {

std::vector<std::string> request_names(const std::vector<Request>& requests) {
  std::vector<std::string> names;
  names.reserve(requests.size());
  for (const Request& request : requests) names.push_back(to_string(request.problem));
  return names;
}

std::vector<Request> requests_of_suite(const std::string& text) {
  const std::string path = testing::TempDir() + testing::UnitTest::GetInstance()->current_test_info()->name();
  std::ofstream(path, std::ios::binary) << text;
  return gather_requests({}, {path});
}

TEST(Draw, GivesDistinctValidProblemsEvenlyFromEachFamilyAndPrecision) {
  const std::vector<Request> requests = draw_requests(std::size_t{26} * 80, 7);
  const std::vector<std::string> names = request_names(requests);
  EXPECT_EQ(std::set(names.begin(), names.end()).size(), 26U * 80);
  std::map<std::pair<std::string, Precision>, int> shares;
  std::set<Kind> trig_kinds;
  for (const Request& request : requests) {
    ++shares[{request.family, request.problem.precision}];
    if (request.family == "cosine and sine") trig_kinds.insert(request.problem.kind);
    EXPECT_EQ(parse_problems(to_string(request.problem)), std::vector{request.problem});
    EXPECT_TRUE(request.kernels.empty());
  }
  EXPECT_EQ(trig_kinds.size(), 8U);
  ASSERT_EQ(draw_families().size(), 13U);
  for (const std::string& family : draw_families()) {
    for (const Precision precision : {Precision::f64, Precision::f32})
      EXPECT_EQ((shares[{family, precision}]), 80) << family;
  }
}

// Published results name their seed, so its meaning must not change unnoticed.
TEST(Draw, ASeedKeepsItsMeaning) {
  std::vector<std::string> longer = request_names(draw_requests(260, 1));
  EXPECT_EQ(longer.back(), "fft:8x8x8:f32");
  longer.resize(20);
  EXPECT_EQ(request_names(draw_requests(20, 1)), longer);
  EXPECT_NE(request_names(draw_requests(20, 2)), longer);
  EXPECT_THROW(draw_requests(max_draw + 1, 1), UsageError);
}

TEST(Draw, LengthsAreLogUniform) {
  Dice dice(3);
  constexpr int throws = 20000;
  std::map<int, int> by_quarter_decade;
  for (int i = 0; i < throws; ++i)
    ++by_quarter_decade[static_cast<int>(4 * std::log10(dice.any_length(100, 9999)))];
  ASSERT_EQ(by_quarter_decade.size(), 8U);
  for (const auto& [quarter, count] : by_quarter_decade) EXPECT_NEAR(count, throws / 8.0, 200) << quarter;
}

TEST(Suites, LabelProblemsUntilTheNextApplication) {
  const std::vector<Request> requests = requests_of_suite(
      "fft:2 fft:3\napplication  <b>R\xc3\xa4uber</b>,\t5G # not this\nfft:3 fft:4\napplication "
      "other\nfft:4\napplication\nfft:5");
  std::vector<std::string> labels;
  labels.reserve(requests.size());
  for (const Request& request : requests) labels.push_back(request.application);
  EXPECT_EQ(labels,
            (std::vector<std::string>{"", "<b>R\xc3\xa4uber</b>, 5G", "<b>R\xc3\xa4uber</b>, 5G", ""}));
  EXPECT_THROW(requests_of_suite("application \x1b[2J\nfft:2"), UsageError);
  EXPECT_THROW(requests_of_suite("application " + std::string(81, 'a')), UsageError);
}

TEST(Suites, AreReadInAnyEncodingAndWithAnyLineEnds) {
  const std::string text = "# sizes\rfft:2\r\nfft:3\r";
  std::string utf16 = "\xff\xfe";
  for (const char c : text) utf16 += {c, '\0'};
  for (const std::string& bytes : {text, "\xef\xbb\xbf" + text, utf16}) {
    EXPECT_EQ(request_names(requests_of_suite(bytes)), (std::vector<std::string>{"fft:2:f64", "fft:3:f64"}));
  }
}

}  // namespace
}  // namespace twiddle::bench
