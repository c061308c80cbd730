#include "mcsplicer/model/paths/set_queue.hpp"

#include <gtest/gtest.h>

namespace mcsplicer::test {

TEST(SetQueue, GivesEachSetOnceWithItsHighestGuess) {
    SetQueue queue;
    constexpr std::uint32_t sets = 500;
    for (std::uint32_t c = 1; c <= sets; ++c) {
        queue.offer({{{0, 1}, {c, 1}}, c - 0.5});
        queue.offer({{{c, 2}, {0, 2}}, c + 0.0});
        queue.offer({{{0, 3}, {c, 3}}, c - 0.2});
    }
    PathSet set;
    for (std::uint32_t c = sets; c > 10; --c) {
        ASSERT_TRUE(queue.take(10, set));
        EXPECT_EQ(set.members.at(0).candidate, c);
        EXPECT_EQ(set.members.at(1).amount, 2);
        queue.offer({set.members, 1000});
    }
    EXPECT_FALSE(queue.take(10, set));
}

}  // namespace mcsplicer::test
