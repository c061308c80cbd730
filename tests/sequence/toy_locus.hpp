#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "mcsplicer/sequence/genome.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test {

// Yeast's branchpoint, which is the best in humans too. Its last A is 25 bases before the exon.
inline const std::string good_tail =
    "GTCTGTGGTGTCTGGGTTGGTCTGTGGTCTCGGGTGTGGGTACTAACCTTTTCTTCTTTTCCTTTTTCAG";

// One gene, written 5′ to 3′ and mirrored for the minus strand. Its exons are all C, so that they
// have no stop codon in any frame but those that a test puts there.
//
//     100   130   190     400   460     1000  1090     1300  1333  1400
//      |-UTR-ATG===|-------|=====|--------|=====|--------|===TAA-UTR-|
class ToyLocus : public StrandTest {
protected:
    static constexpr Position size = 2000;
    std::vector<Interval> exons = {{100, 190}, {400, 460}, {1000, 1090}, {1300, 1400}};
    std::string bases = std::string(size, 'C');
    std::string gtf;

    ToyLocus() {
        for (const Interval intron : gaps_between(exons)) make_intron(intron);
        put(130, "ATG");
        put(1330, "TAA");
    }

    [[nodiscard]] static bool plus() { return GetParam() == Strand::plus; }
    [[nodiscard]] static std::string on_strand(const std::string& text) {
        return plus() ? text : reverse_complement(text);
    }
    // From 1, in the genome.
    [[nodiscard]] static Position position(Position base) {
        return plus() ? base + 1 : size - base;
    }

    void put(Position start, const std::string& text) { bases.replace(start, text.size(), text); }

    void make_intron(Interval intron) {
        put(intron.end - 70, good_tail);
        put(intron.start, "GTAAGT");
    }

    void add_line(const std::string& type, Interval span, const std::string& attributes,
                  char phase = '.') {
        const Position a = position(span.start);
        const Position b = position(span.end - 1);
        gtf += fmt::format("chr1\tt\t{}\t{}\t{}\t.\t{}\t{}\t{}\n", type, std::min(a, b),
                           std::max(a, b), symbol(GetParam()), phase, attributes);
    }

    // Only the first CDS line gets its true phase.
    void add_transcript(const std::string& id, const std::vector<Interval>& parts,
                        Interval cds = {}, const std::string& more = "", char phase = '0') {
        const std::string names =
            fmt::format(R"(gene_id "G"; transcript_id "{}"; gene_name "NAME"; {})", id, more);
        for (const Interval exon : parts) {
            add_line("exon", exon, names);
            if (!exon.overlaps(cds)) continue;
            add_line("CDS", {std::max(exon.start, cds.start), std::min(exon.end, cds.end)}, names,
                     std::exchange(phase, '0'));
        }
    }

    // Writes genes.gtf and genome.fa.
    void save() const {
        scratch.write("genes.gtf", gtf);
        scratch.write("genome.fa", ">chr1\n" + on_strand(bases) + "\n");
    }

    // Of a site or an event, from its exons' own bases.
    [[nodiscard]] static std::string id(std::vector<Position> places, const std::string& type) {
        for (Position& place : places) place = position(place);
        std::ranges::sort(places);
        return fmt::format("chr1:{}:{}:{}", fmt::join(places, ","), symbol(GetParam()), type);
    }
};

// Some cells of a row, with spaces between.
inline std::string cells(const Row& row, const std::vector<std::string>& columns) {
    std::string text;
    for (const std::string& column : columns) text += (text.empty() ? "" : " ") + row.at(column);
    return text;
}

}  // namespace mcsplicer::test
