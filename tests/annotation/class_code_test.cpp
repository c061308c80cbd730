#include "mcsplicer/annotation/class_code.hpp"

#include <gtest/gtest.h>

namespace mcsplicer::test {
namespace {

TEST(ClassCode, NamesEachWayToLieBesideATranscript) {
    const Interval a{1000, 1200};
    const Interval b{2000, 2100};
    const Interval c{3000, 3300};
    const std::vector<Gene> genes = {{"G", "", "1", Strand::plus, {{"T", {a, b, c}}}}};
    const std::vector<std::pair<char, std::vector<Interval>>> cases = {
        {'=', {{900, 1200}, b, {3000, 3050}}},
        {'c', {{2020, 2100}, c}},
        {'k', {{100, 200}, a, b, c}},
        {'m', {{1000, 2100}, c}},
        {'n', {{1000, 2100}, {3100, 3300}}},
        {'j', {a, b, {3100, 3300}}},
        {'j', {a, c}},
        {'o', {{3200, 3900}}},
        {'i', {{1300, 1400}, {1600, 1700}}},
        {'y', {{100, 200}, {5000, 5100}}},
        {'u', {{4000, 4100}, {5000, 5100}}}};
    for (const auto& [code, exons] : cases) EXPECT_EQ(class_code(exons, Strand::plus, genes), code);
    EXPECT_EQ(class_code(std::vector{a, b, c}, Strand::minus, genes), 'x');
}

}  // namespace
}  // namespace mcsplicer::test
