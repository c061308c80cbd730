#include "mcsplicer/study/column_meanings.hpp"

#include <algorithm>
#include <array>

namespace mcsplicer {
namespace {

struct ColumnMeaning {
    std::string_view heading;
    std::string_view meaning;
};

constexpr auto column_meanings = std::to_array<ColumnMeaning>({
    {"change_id", "The change's contig, first and last base, strand and type."},
    {"gene_id", "The gene. MCSG_ marks one that was found in the reads."},
    {"gene_name", "The gene's name, or its id where it has none."},
    {"chrom", "The contig."},
    {"start",
     "The first base that differs between the forms, or an intron's first. Positions count from "
     "1."},
    {"end", "The last such base."},
    {"position", "The exon's own first or last base at the splice site."},
    {"strand", "The gene's strand."},
    {"type",
     "ES skipped exon, IR retained intron, A5 and A3 two donors or acceptors, MXE exclusive exons, "
     "AFE and ALE two first or last exons; complex if no one event tells it. A site is a donor or "
     "an acceptor."},
    {"description",
     "What the test group does, beside the reference. Only a small q_value makes it more than "
     "chance."},
    {"mean_reference",
     "The reference group's fitted share, from 0 to 1: an event's PSI, a site's usage, an intron's "
     "retention or an isoform's share. In an interaction, the effect in that group."},
    {"mean_test", "The test group's fitted share, from 0 to 1, as for mean_reference."},
    {"delta", "Test minus reference; 0.1 is ten percentage points."},
    {"delta_low", "The lower end of the interval of delta."},
    {"delta_high", "The upper end of the interval of delta."},
    {"log2_odds_ratio", "Of the two means."},
    {"p_value", "The chance of a difference this large if there were none."},
    {"q_value",
     "The false discovery rate: of the rows with a q_value this small, the share expected to be "
     "chance."},
    {"gene_q_value", "The false discovery rate among genes, for any change in the gene."},
    {"samples_reference", "The reference samples that have enough reads here."},
    {"samples_test", "The test samples that have enough reads here."},
    {"annotated", "0 if the annotation lacks some part of it."},
    {"site_id", "The splice site's contig, position, strand and type."},
    {"event_id", "The event's contig, coordinates, strand and type."},
    {"intron_id", "The intron's contig, first and last base, and strand."},
    {"coordinates", "The event's splice sites, in ascending order."},
    {"sites",
     "The splice sites in which the forms differ. A complex change has the usage of the first."},
    {"flags",
     "PASS, or reasons for care, such as weak_samples: half of the samples have few reads here or "
     "fit poorly."},
    {"test", "The name of the test group."},
    {"reference", "The name of the reference group."},
    {"transcript_id",
     "For a change, the gene's reference transcript. Among isoforms, the transcript; MCST_ marks "
     "one that was found in the reads."},
    {"exon", "The number of the reference transcript's exon."},
    {"region", "5UTR, CDS, 3UTR or noncoding, on the reference transcript."},
    {"motif", "The intron's two bases at each site. It needs the genome."},
    {"strength", "Each site's log-odds score. It needs the genome."},
    {"branchpoint",
     "The distance of each acceptor's likeliest branchpoint, by a human model. It needs the "
     "genome."},
    {"length_change",
     "The bases of an event's first form, such as the exon being in, less those of its second."},
    {"frame", "Whether the reading frame is kept or shifted."},
    {"nmd",
     "The form with a stop codon that should lead to nonsense-mediated decay: first, second, both "
     "or none. It needs the genome."},
    {"sample", "The sample's name."},
    {"group", "Its side of the comparison."},
    {"records", "The alignment records in its files."},
    {"records_used", "Those that were counted."},
    {"strandedness", "Of the library; reverse is dUTP."},
    {"far_coverage",
     "The depth 2,500 bases from the 3' end, over that at 500. It is 1 for intact RNA."},
    {"unspliced", "A typical intron's depth from unspliced RNA, over its gene's."},
    {"warnings", "What looked wrong in the sample."},
});

}  // namespace

std::string_view meaning_of_column(std::string_view heading) {
    const auto found = std::ranges::find(column_meanings, heading, &ColumnMeaning::heading);
    return found == column_meanings.end() ? "" : found->meaning;
}

}  // namespace mcsplicer
