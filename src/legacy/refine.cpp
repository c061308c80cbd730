#include "mcsplicer/legacy/refine.hpp"

#include <fmt/format.h>

#include <map>
#include <span>

#include "mcsplicer/annotation/gtf_writer.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer::legacy {
namespace {

struct Piece {
    Interval span;
    char splice_end = '-';
    std::size_t id = 0;
    std::size_t large_id = 0;  // also counts the gaps between subexons
};

// The subexons of one contig and strand, ascending.
std::vector<Piece> cut_exons(const std::vector<const Gene*>& genes, Strand strand) {
    struct Cut {
        int starts = 0;
        int ends = 0;
    };
    std::map<Position, Cut> cuts;
    for (const Gene* gene : genes) {
        for (const Transcript& transcript : gene->transcripts) {
            for (const Interval exon : transcript.exons) {
                ++cuts[exon.start].starts;
                ++cuts[exon.end].ends;
            }
        }
    }
    std::vector<Piece> pieces;
    int open = 0;
    for (auto left = cuts.begin(), right = std::next(left); right != cuts.end(); left = right++) {
        open += left->second.starts - left->second.ends;
        if (open == 0) continue;
        bool five_prime = left->second.starts > 0;
        bool three_prime = right->second.ends > 0;
        if (strand == Strand::minus) std::swap(five_prime, three_prime);
        const std::string_view codes = five_prime ? "LB" : "-R";
        pieces.push_back({{left->first, right->first}, codes[three_prime ? 1 : 0]});
    }
    return pieces;
}

// Ids run on through the file: by contig, then strand, then from 5' to 3'.
class Pieces {
public:
    explicit Pieces(const std::vector<Gene>& genes) {
        for (auto first = genes.begin(); first != genes.end();) {
            std::map<Strand, std::vector<const Gene*>> by_strand;
            const std::string& contig = first->contig;
            for (; first != genes.end() && first->contig == contig; ++first) {
                by_strand[first->strand].push_back(&*first);
            }
            for (const auto& [strand, members] : by_strand) {
                number(tracks_[{contig, strand}] = cut_exons(members, strand), strand);
            }
        }
    }

    [[nodiscard]] std::size_t size() const { return last_id_; }

    [[nodiscard]] std::span<const Piece> of(const Gene& gene, Interval exon) const {
        const std::vector<Piece>& track = tracks_.at({gene.contig, gene.strand});
        const auto from = [&](Position base) {
            return std::ranges::partition_point(
                track, [&](const Piece& piece) { return piece.span.start < base; });
        };
        return {from(exon.start), from(exon.end)};
    }

private:
    void number(std::vector<Piece>& track, Strand strand) {
        const Piece* previous = nullptr;
        for (std::size_t i = 0; i < track.size(); ++i) {
            Piece& piece = track[strand == Strand::minus ? track.size() - 1 - i : i];
            if (previous != nullptr && previous->span.end != piece.span.start &&
                previous->span.start != piece.span.end) {
                ++last_large_id_;
            }
            piece.id = ++last_id_;
            piece.large_id = ++last_large_id_;
            previous = &piece;
        }
    }

    std::map<std::pair<std::string_view, Strand>, std::vector<Piece>> tracks_;
    std::size_t last_id_ = 0;
    std::size_t last_large_id_ = 0;
};

// The gene_id and transcript_id, escaped as in any GTF of ours.
std::string id_attributes(const Gene& gene, const Transcript& transcript) {
    std::string lines;
    append_gtf(lines, {.id = gene.id,
                       .transcripts = {{transcript.id, {transcript.span()}, transcript.carrier}}});
    lines.pop_back();
    return lines.substr(lines.rfind('\t') + 1);
}

// The lines of one transcript. As in the original's files, its ids come last.
class TranscriptLines {
public:
    TranscriptLines(const Gene& gene, const Transcript& transcript)
        : gene_(gene), ids_(id_attributes(gene, transcript)) {
        if (gene.name.empty()) return;
        append_name(name_, gene.name);
        std::ranges::replace(name_, ';', ',');
        name_ = fmt::format("gene_name \"{}\"; ", name_);
    }

    [[nodiscard]] std::string line(std::string_view type, Interval span,
                                   std::string_view attributes) const {
        return fmt::format("{}\t.\t{}\t{}\t{}\t.\t{}\t.\t{}{} {}\n", gene_.contig, type,
                           span.start + 1, span.end, symbol(gene_.strand), name_, attributes, ids_);
    }

private:
    const Gene& gene_;
    std::string ids_;
    std::string name_;
};

// Calls `write(lines, gene, exon, exon number)`, for each transcript from 5' to 3'.
template <typename Write>
void for_each_exon(const std::vector<Gene>& genes, Write write) {
    for (const Gene& gene : genes) {
        for (const Transcript& transcript : gene.transcripts) {
            const TranscriptLines lines(gene, transcript);
            const std::size_t exons = transcript.exons.size();
            for (std::size_t n = 1; n <= exons; ++n) {
                write(lines, gene,
                      transcript.exons[gene.strand == Strand::minus ? exons - n : n - 1], n);
            }
        }
    }
}

}  // namespace

std::size_t write_refined_gtf(const std::vector<Gene>& genes, OutputFile& file) {
    const Pieces pieces(genes);
    for_each_exon(genes, [&](const TranscriptLines& lines, const Gene&, Interval exon, auto n) {
        file.write(lines.line("exon", exon, fmt::format("exon_number {};", n)));
    });
    for_each_exon(genes, [&](const TranscriptLines& lines, const Gene& gene, Interval exon, auto) {
        for (const Piece& piece : pieces.of(gene, exon)) {
            file.write(lines.line(
                "subexon", piece.span,
                fmt::format(R"(LargeNodeId {}; SpliceEnd "{}"; SpliceEndOther "-"; NodeId {};)",
                            piece.large_id, piece.splice_end, piece.id)));
        }
    });
    return pieces.size();
}

}  // namespace mcsplicer::legacy
