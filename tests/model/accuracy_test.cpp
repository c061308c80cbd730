#include <map>
#include <random>

#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

// Genes of eight exons, each with three transcripts that skip some and may start or end early. The
// annotation lacks one in three, and has a silent one. Coverage falls toward the 5' end.
class MadeUpGenes {
public:
    explicit MadeUpGenes(int genes) : toy(Strand::plus, "chr1", Position{30'000} * (genes + 1)) {
        for (int g = 0; g < genes; ++g) add_gene(g);
    }

    Toy toy;
    std::map<std::string, double> usage;  // of the acceptors that are a real choice

private:
    // Not by the standard distributions, which differ between libraries.
    double uniform() { return static_cast<double>(random_()) / 0x1p32; }
    Position below(Position limit) {
        return static_cast<Position>(uniform() * static_cast<double>(limit));
    }

    Exons some_of(const Exons& exons) {
        Exons chosen;
        const std::size_t first = uniform() < 0.2 ? 2 : 0;
        const std::size_t end = uniform() < 0.2 ? 6 : 8;
        for (std::size_t i = first; i < end; ++i) {
            if (i == first || i + 1 == end || uniform() < 0.8) chosen.push_back(exons[i]);
        }
        return chosen;
    }

    void sequence(const Exons& exons, double depth) {
        Position length = 0;
        for (const Interval exon : exons) length += exon.length();
        for (auto left = static_cast<int>(depth * static_cast<double>(length)); left > 0; --left) {
            const Position size = 130 + below(60) + below(60);
            const Position start = below(length);
            if (start + size > length ||
                uniform() > std::exp(static_cast<double>(start - length) / 3000))
                continue;
            toy.pair(slice(exons, start, 75), slice(exons, start + size - 75, 75));
        }
    }

    void add_gene(int number) {
        const std::string name = "G" + std::to_string(number);
        Exons exons;
        for (Position i = 0; i < 8; ++i) {
            const Position start = Position{30'000} * number + 5000 + 2000 * i;
            exons.push_back({start, start + 90 + below(i == 7 ? 900 : 200)});
        }
        toy.transcript(name, exons).transcript(name, some_of(exons));
        std::vector<std::array<double, 2>> depths(8);  // that use each acceptor, and that face it
        for (int t = 0; t < 3; ++t) {
            const Exons transcript = some_of(exons);
            const double depth = 0.05 + 0.4 * uniform();
            if (uniform() > 1.0 / 3) toy.transcript(name, transcript);
            sequence(transcript, depth);
            for (std::size_t i = 1; i < 8; ++i) {
                if (exons[i] <= transcript.front() || exons[i] > transcript.back()) continue;
                depths[i][0] += std::ranges::binary_search(transcript, exons[i]) ? depth : 0;
                depths[i][1] += depth;
            }
        }
        for (std::size_t i = 1; i < 8; ++i) {
            if (depths[i][0] > 0 && depths[i][0] < depths[i][1])
                usage[toy.acceptor(exons[i])] = depths[i][0] / depths[i][1];
        }
    }

    std::mt19937 random_{12};  // NOLINT: the same genes in every run
};

using Accuracy = CommandTest;

TEST_F(Accuracy, HoldsOnMadeUpGenesWithAnIncompleteAnnotation) {
    const MadeUpGenes genes(60);
    const std::vector<Row> rows = parse_table(genes.toy.quant(scratch).out);
    const auto sites = static_cast<double>(genes.usage.size());
    double error = 0;
    double counted_error = 0;
    double covered = 0;
    double width = 0;
    for (const auto& [site, truth] : genes.usage) {
        const Row row = find_row(rows, "site_id", site);
        error += std::abs(number(row, "usage") - truth) / sites;
        counted_error +=
            std::abs(number(row, "fragments_using") / number(row, "fragments_considered") - truth) /
            sites;
        covered +=
            number(row, "usage_low") <= truth && truth <= number(row, "usage_high") ? 1 / sites : 0;
        width += (number(row, "usage_high") - number(row, "usage_low")) / sites;
    }
    ASSERT_GT(sites, 100);
    EXPECT_LT(error, 0.028);  // a tenth above what it is
    EXPECT_LT(error, 0.8 * counted_error);
    EXPECT_GT(covered, 0.92);
    EXPECT_LT(width, 0.25);
}

}  // namespace
}  // namespace mcsplicer::test
