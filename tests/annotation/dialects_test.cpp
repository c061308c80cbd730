#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <tuple>

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/annotation/gtf_writer.hpp"
#include "mcsplicer/core/text.hpp"
#include "support/files.hpp"
#include "support/program.hpp"

namespace mcsplicer::test {
namespace {

std::size_t distinct_sites(const std::vector<Gene>& genes) {
    std::set<std::tuple<std::string_view, Position, Strand, bool>> sites;
    for (const Gene& gene : genes) {
        for (const Transcript& transcript : gene.transcripts) {
            for (const Interval intron : gaps_between(transcript.exons)) {
                sites.emplace(gene.contig, intron.start, gene.strand, false);
                sites.emplace(gene.contig, intron.end, gene.strand, true);
            }
        }
    }
    return sites.size();
}

std::string shuffled_with_crlf(std::string_view text) {
    std::vector<std::string_view> lines = split(text.substr(0, text.find("##FASTA")), '\n');
    std::shuffle(lines.begin(), lines.end(), std::mt19937(1));
    std::string result;
    for (const std::string_view line : lines) result.append(line) += "\r\n";
    return result;
}

void expect_the_same_in_every_form(const std::string& path, const std::vector<Gene>& genes) {
    const Scratch scratch;
    std::string written;
    for (const Gene& gene : genes) append_gtf(written, gene);
    EXPECT_TRUE(read_annotation(scratch.write("written", written)).genes == genes) << path;

    const std::string shuffled = scratch.write(
        "shuffled", shuffled_with_crlf(run_shell("gzip -dcf " + shell_quoted(path)).out));
    const std::string packed =
        run_shell("iconv -f UTF-8 -t UTF-16 " + shell_quoted(shuffled) + " | gzip -1").out;
    EXPECT_TRUE(read_annotation(scratch.write("packed", packed)).genes == genes) << path;
}

TEST(Dialects, HaveTheirKnownSitesInEveryForm) {
    SKIP_WITHOUT_REAL_DATA();
    for (const auto& [file, sites] :
         std::map<std::string, std::size_t>{{"augustus.hints.gtf", 2324},
                                            {"cufflinks_arabidopsis.gtf", 102},
                                            {"ensembl104.gtf", 44},
                                            {"ensembl56_yeast.gtf.gz", 720},
                                            {"ensembl_rice.gff3", 418},
                                            {"flybase_r5.49_2L.gff3.gz", 3756},
                                            {"gencode_human_head.gtf.gz", 1154},
                                            {"gencode_parY.gtf", 96},
                                            {"ncbi_genbank_aedes.gtf.gz", 0},
                                            {"refseq_RS_2023_03.gff3", 88},
                                            {"stringtie_arabidopsis.gtf", 83},
                                            {"stringtie_merge.gtf", 626},
                                            {"tair10.gff3", 632},
                                            {"ucsc_mm9_knownGene_chr19.gtf.gz", 13308}}) {
        const std::string path = real_data("dialects/" + file);
        const std::vector<Gene> genes = read_annotation(path).genes;
        EXPECT_EQ(distinct_sites(genes), sites) << file;
        expect_the_same_in_every_form(path, genes);
    }
}

TEST(Dialects, KeepEveryTranscript) {
    SKIP_WITHOUT_REAL_DATA();
    for (const auto& [file, expected] : std::map<std::string, std::size_t>{
             {"miso/Atp2b1.mm9.gff", 2}, {"miso/events.gff", 2}, {"sirv/SIRV.C.gtf", 69}}) {
        const std::vector<Gene> genes = read_annotation(real_data(file)).genes;
        std::size_t transcripts = 0;
        for (const Gene& gene : genes) transcripts += gene.transcripts.size();
        EXPECT_EQ(transcripts, expected) << file;
        expect_the_same_in_every_form(real_data(file), genes);
    }
}

}  // namespace
}  // namespace mcsplicer::test
