#include "mcsplicer/sequence/genome.hpp"

#include <atomic>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/worker_pool.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

class GenomeFile : public CommandTest {
protected:
    void SetUp() override {
        scratch.write("g.fa", ">chr1 first\nACGTAC\ngtRYaa\nCC\n>chrM\nTTTTGG\nGA\n");
    }

    void expect_the_bases(const std::string& name) const {
        SCOPED_TRACE(name);
        const Genome genome(scratch.path(name), {"1", "MT", "2"});
        EXPECT_EQ(genome.fetch("1", {0, 14}), "ACGTACGTNNAACC");
        EXPECT_EQ(genome.fetch("chr1", {5, 8}), "CGT");
        EXPECT_EQ(genome.fetch("MT", {3, 8}, Strand::minus), "TCCCA");
        EXPECT_EQ(genome.length("MT"), 8);
    }

    void expect_error(const std::string& name, const std::string& words) const {
        EXPECT_THAT(
            [&] {
                return Genome(scratch.path(name), {"chr1"}).fetch("chr1", {0, 9});
            },
            testing::ThrowsMessage<DataError>(testing::HasSubstr(words)));
    }
};

TEST_F(GenomeFile, IsUnknownPastTheEdgesAndOnOtherContigs) {
    const Genome genome(scratch.path("g.fa"), {"chr1", "chr2"});
    EXPECT_EQ(genome.fetch("chr1", {-2, 2}), "NNAC");
    EXPECT_EQ(genome.fetch("chr1", {12, 15}, Strand::minus), "NGG");
    EXPECT_EQ(genome.fetch("chr1", {20, 22}), "NN");
    EXPECT_EQ(genome.fetch("chr1", {3, 3}), "");
    EXPECT_EQ(genome.fetch("chr2", {0, 2}), "NN");
    EXPECT_EQ(genome.length("chr2"), std::nullopt);
}

TEST_F(GenomeFile, ReadsTheSameHoweverItIsSavedAndWritesNothingBesideIt) {
    ok(R"(bgzip -c g.fa > blocks.gz; gzip -c g.fa > stream.gz; sed 's/$/\r/' g.fa > crlf.fa
          tr '\n' '\r' < g.fa > cr.fa; iconv -t UTF-16 g.fa > wide.fa; tr Tt Uu < g.fa > rna.fa
          sed '/^>/!s/^/ /' g.fa > indented.fa; sed 's/^ACG/&\n/' g.fa > uneven.fa
          head -c -1 g.fa > unended.fa; (cat g.fa; echo '>empty') > empty_record.fa)");
    const std::string before = ok("ls -A");
    for (const std::string name :
         {"g.fa", "blocks.gz", "stream.gz", "crlf.fa", "cr.fa", "wide.fa", "rna.fa", "indented.fa",
          "uneven.fa", "unended.fa", "empty_record.fa"}) {
        expect_the_bases(name);
    }
    EXPECT_EQ(ok("ls -A"), before);
}

TEST_F(GenomeFile, UsesAnIndexOnlyIfItFits) {
    ok("bgzip -c g.fa > g.gz; samtools faidx g.fa; samtools faidx g.gz");
    expect_the_bases("g.fa");
    expect_the_bases("g.gz");
    ok("rm g.gz.gzi");
    expect_the_bases("g.gz");
    for (const std::string edit : {"s/ first//", "s/^TTTTGG/TT\\nTT\\nGG/", "s/^GA$/G/"}) {
        ok("sed '" + edit + "' g.fa > old.fa; samtools faidx old.fa; cp old.fa.fai g.fa.fai");
        expect_the_bases("g.fa");
    }
}

TEST_F(GenomeFile, RefusesWhatIsNoGenome) {
    ok("bgzip -c g.fa | head -c -28 > cut.gz");
    scratch.write("reads.fq", "@chr1\nACGT\n+\nIIII\n");
    scratch.write("protein.fa", ">chr1\nMELPQ\n");
    scratch.write("gaps.fa", ">chr1\nAC--GT\n");
    scratch.write("other.fa", ">scaffold7\nACGT\n");
    scratch.write("empty.fa", "");
    expect_error("cut.gz", "cut off");
    expect_error("reads.fq", "line 1: this is not FASTA");
    expect_error("protein.fa", "line 2: 'E' is no base");
    expect_error("gaps.fa", "chr1:1-6 is damaged, or is not all bases");
    expect_error("other.fa", "(chr1), but scaffold7");
    expect_error("empty.fa", "holds no sequence");
    expect_error("absent.fa", "cannot open");
}

TEST_F(GenomeFile, ServesSeveralThreads) {
    const Genome genome(scratch.path("g.fa"), {});
    const std::string bases = "ACGTACGTNNAACC";
    std::atomic<int> right = 0;
    WorkerPool(4).for_each(2000, [&](std::size_t i) {
        const auto start = static_cast<Position>(i % 11);
        if (genome.fetch("chr1", {start, start + 3}) == bases.substr(i % 11, 3)) ++right;
    });
    EXPECT_EQ(right, 2000);
}

}  // namespace
}  // namespace mcsplicer::test
