#include <fmt/ranges.h>

#include <filesystem>
#include <fstream>
#include <set>

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/sequence/site_strength.hpp"
#include "sequence/toy_locus.hpp"

namespace mcsplicer::test {
namespace {

void add_site_ids(const Gene& gene, std::set<std::string>& ids) {
    const bool plus = gene.strand == Strand::plus;
    for (const Transcript& transcript : gene.transcripts) {
        for (const Interval intron : gaps_between(transcript.exons)) {
            for (const auto& [position, is_donor] :
                 {std::pair(intron.start, plus), std::pair(intron.end + 1, !plus)}) {
                ids.insert(fmt::format("20:{}:{}:{}", position, symbol(gene.strand),
                                       is_donor ? "donor" : "acceptor"));
            }
        }
    }
}

// The `event_id` of the exon, if the introns of `longer` are those of `shorter` but for one exon.
std::optional<std::string> added_exon(const Gene& gene, const Transcript& longer,
                                      const Transcript& shorter) {
    for (std::size_t i = 1; i + 1 < longer.exons.size(); ++i) {
        std::vector<Interval> others = longer.exons;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
        if (gaps_between(others) != gaps_between(shorter.exons)) continue;
        return fmt::format("20:{},{},{},{}:{}:ES", others[i - 1].end, longer.exons[i].start + 1,
                           longer.exons[i].end, others[i].start + 1, symbol(gene.strand));
    }
    return std::nullopt;
}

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

TEST_F(Chromosome20, HasMotifsAtItsSitesAndDecayAtGencodesPoisonExons) {
    const std::string listed = ok("gzip -dc " + shell_quoted(annotation) + R"( | awk -F '"' \
        '/\ttranscript\t/ && match($0, /transcript_type "[^"]*/) {
             print $4, substr($0, RSTART + 17, RLENGTH - 17) }')");
    std::map<std::string_view, std::string_view> type_of;
    for (const std::string_view line : split(trimmed(listed), '\n')) {
        type_of[split(line, ' ').front()] = split(line, ' ').back();
    }
    std::set<std::string> sites;
    std::set<std::string> events;
    for (const Gene& gene : read_annotation(annotation).genes) {
        add_site_ids(gene, sites);
        for (const Transcript& doomed : gene.transcripts) {
            if (type_of.at(doomed.id) != "nonsense_mediated_decay") continue;
            for (const Transcript& coding : gene.transcripts) {
                if (type_of.at(coding.id) != "protein_coding") continue;
                if (const auto id = added_exon(gene, doomed, coding)) events.insert(*id);
            }
        }
    }
    const auto share = [&](const std::string& header, const std::set<std::string>& ids,
                           const auto& is_right) {
        scratch.write("t.tsv", fmt::format("{}\n{}\n", header, fmt::join(ids, "\n")));
        const std::vector<Row> rows = parse_table(
            ok("mcsplicer annotate t.tsv --genome " + fasta + " -a " + shell_quoted(annotation)));
        return static_cast<double>(std::ranges::count_if(rows, is_right)) /
               static_cast<double>(ids.size());
    };
    const auto has_motif = [](const Row& row) {
        return row.at("motif") == (row.at("site_id").ends_with("donor") ? "GT" : "AG");
    };
    const auto first_decays = [](const Row& row) { return row.at("nmd") == "first"; };
    EXPECT_GT(share("site_id", sites, has_motif), 0.95);
    EXPECT_EQ(events.size(), 75);  // of 78 transcripts
    EXPECT_GE(share("event_id", events, first_decays), 0.85);
}

}  // namespace
}  // namespace mcsplicer::test
