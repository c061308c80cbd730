#include <filesystem>
#include <fstream>
#include <set>

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/sequence/site_strength.hpp"
#include "sequence/toy_locus.hpp"

namespace mcsplicer::test {
namespace {

// GENCODE's annotation and mapped branchpoints, on the bases in Debian's vt-examples.
class Chromosome20 : public CommandTest {
protected:
    const std::string fasta = "/usr/share/doc/vt/examples/ref/20.fa.gz";
    std::string annotation;

    void SetUp() override {
        SKIP_WITHOUT_REAL_DATA();
        if (!std::filesystem::exists(fasta)) GTEST_SKIP() << "needs Debian's vt-examples";
        annotation = real_data("annotation/human_chr20_grch37.gtf.gz");
    }
};

// To remake src/sequence/models/human_site_counts.txt, copy the file that a failure leaves.
TEST_F(Chromosome20, GivesTheBuiltInSiteCounts) {
    const std::vector<Gene> genes = read_annotation(annotation).genes;
    const SiteBases counts = count_site_bases(Genome(fasta, {"20"}), splice_sites_of(genes));
    const auto share = [&](IntronEnd end, int place, int pair) {
        return static_cast<double>(counts.windows[static_cast<int>(end)][place][pair]) /
               static_cast<double>(counts.sites(end));
    };
    EXPECT_GT(share(IntronEnd::donor, 3, 4 * 2 + 3), 0.95);      // GT
    EXPECT_GT(share(IntronEnd::acceptor, 18, 4 * 0 + 2), 0.95);  // AG
    if (counts != human_site_counts()) {
        std::ofstream("human_site_counts.txt") << as_text(counts);
        FAIL() << "they are " << std::filesystem::absolute("human_site_counts.txt");
    }
}

TEST_F(Chromosome20, HasTheSameCallsFromTheGenomeAsFromWindowsAndFindsMappedBranchpoints) {
    const std::vector<Row> mapped = parse_table(
        ok("gzip -dc " + shell_quoted(real_data("branchpoints/chr20.tsv.gz")) + " | sed -n 1,61p"));
    std::string windows;
    for (const Row& row : mapped)
        windows += ">" + row.at("site_id") + "\n" + row.at("sequence") + "\n";
    scratch.write("s.fa", windows);
    ok("gzip -dc " + shell_quoted(annotation) + " | awk '$5 < 1200000' > genes.gtf");
    const auto rows_by_site = [&](const std::string& options) {
        std::map<std::string, std::vector<std::string>> found;
        for (const Row& row : parse_table(ok("mcsplicer branchpoints " + options))) {
            found[row.at("site_id")].push_back(cells(row, {"distance", "probability", "called"}));
        }
        return found;
    };
    auto loose = rows_by_site("--sequences s.fa");
    auto placed = rows_by_site("-a genes.gtf --genome " + fasta);
    std::set<char> strands;
    int right = 0;
    for (const Row& row : mapped) {
        const std::string& id = row.at("site_id");
        const std::string_view likeliest = split(loose.at(id).front(), ' ').front();
        right +=
            static_cast<int>(std::ranges::count(split(row.at("branchpoints"), ','), likeliest));
        if (!placed.contains(id)) continue;
        strands.insert(split(id, ':')[2].front());
        placed[id].resize(loose[id].size());  // another gene may share the site
        EXPECT_EQ(placed[id], loose[id]) << id;
    }
    EXPECT_EQ(strands.size(), 2);
    EXPECT_GE(right, 45);
}

}  // namespace
}  // namespace mcsplicer::test
