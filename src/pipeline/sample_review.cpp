#include "mcsplicer/pipeline/sample_review.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/tables/run_summary.hpp"

namespace mcsplicer {
namespace {

// With the right genome build, most spliced fragments have an annotated junction.
constexpr double least_annotated_share = 0.2;
constexpr double spliced_fragments_to_judge = 20;

std::string left_out(const RecordTally& records) {
    std::string reasons;
    for (std::size_t fate = 1; fate < fate_names.size(); ++fate) {
        if (records.by_fate[fate] == 0) continue;
        reasons += fmt::format("{}{} {}", reasons.empty() ? "; left out: " : ", ",
                               records.by_fate[fate], fate_names[fate]);
    }
    return reasons;
}

void log_library(const std::string& name, const SampleFacts& facts) {
    const Library& library = facts.library;
    if (facts.header.renamed > 0) {
        log::info(
            fmt::format("{}: contig names that differ from the annotation's by `chr` or the like "
                        "were matched ({})",
                        name, facts.header.renamed));
    }
    if (library.read_length > 0) {
        const std::string why =
            library.detected ? fmt::format("read 1 is sense in {:.0f}%", 100 * library.sense_share)
                             : "too few reads to tell";
        log::info(fmt::format("{}: {} reads of {} bases, {}{} ({})", name,
                              library.long_reads ? "long" : layout_of(library), library.read_length,
                              name_of(library.strandedness),
                              facts.options.strandedness ? " as stated" : "", why));
    }
    log::info(fmt::format("{}: used {} of {} records{}", name, facts.records.of(Fate::used),
                          facts.records.total(), left_out(facts.records)));
}

std::string names_of_both(const Cohort& cohort, const SampleFacts& facts) {
    return fmt::format("the alignments have {}, and {} has {}", facts.header.contigs,
                       cohort.options.annotation, first_few(cohort.map.contigs));
}

std::vector<std::string> find_problems(const Cohort& cohort, const CountedSample& counted) {
    const Library& library = counted.facts.library;
    const RecordTally& records = counted.facts.records;
    const FragmentTally& fragments = counted.fragments;
    const std::string build =
        "are both files of one genome build? Of contigs, " + names_of_both(cohort, counted.facts);
    if (records.total() == 0) return {"it has a header but no reads, so all usage is NA"};
    const std::uint64_t near_any_gene = records.of(Fate::used) + records.of(Fate::not_selected);
    if (near_any_gene == 0) {
        return {records.of(Fate::outside_genes) > 0
                    ? "NO READ LIES NEAR A GENE, so all usage is NA; " + build
                    : "no read could be used, so all usage is NA" + left_out(records)};
    }
    if (2 * counted.facts.header.loci_off_header > cohort.map.loci.size() &&
        records.of(Fate::contig_not_annotated) > near_any_gene) {
        return {"MOST READS AND MOST GENES ARE ON CONTIGS THAT THE OTHER FILE LACKS; " + build};
    }
    if (library.detected && *library.detected != library.strandedness) {
        return {fmt::format(
            "--strandedness {} is stated, but the reads look {} (read 1 is sense in {:.0f}%); "
            "leave the option out to have it detected",
            name_of(library.strandedness), name_of(*library.detected), 100 * library.sense_share)};
    }
    const FragmentTally& near = counted.near_annotated;
    if (near.spliced >= spliced_fragments_to_judge &&
        near.spliced_as_annotated < least_annotated_share * near.spliced) {
        return {fmt::format("ALMOST NO SPLICED READ FITS THE ANNOTATION ({:.0f} of {:.0f}); {}",
                            near.spliced_as_annotated, near.spliced, build)};
    }
    if (fragments.in_exons >= 1000 && fragments.spliced == 0) {
        return {
            "no read is spliced; was the aligner one that knows introns, such as STAR or HISAT2?"};
    }
    return {};
}

}  // namespace

std::vector<std::string> review_sample(const Cohort& cohort, const Sample& sample,
                                       const CountedSample& counted) {
    const RecordTally& records = counted.facts.records;
    if (records.of(Fate::contig_not_annotated) > 0 &&
        records.of(Fate::used) + records.of(Fate::outside_genes) + records.of(Fate::not_selected) ==
            0) {
        throw DataError(fmt::format(
            "{}: no read is on a contig of the annotation: the reads are on {}, and {} has genes "
            "on {}; use an annotation that covers them, of the genome that they were aligned to",
            sample.lanes.front().label(), first_few(counted.facts.header.unannotated_with_reads),
            cohort.options.annotation, first_few(cohort.map.contigs)));
    }
    log_library(sample.name, counted.facts);
    std::vector<std::string> problems = find_problems(cohort, counted);
    if (cohort.selection.everything && !counted.whole) {
        problems.emplace_back(
            "it was counted with --gene or --region, so other genes have no rows");
    }
    if (counted.facts.lacks_bases) {
        problems.emplace_back(
            "CRAM was read without its genome, so the reads have no bases and GC bias is not "
            "corrected; give --genome with the CRAM file");
    }
    for (const std::string& problem : problems)
        log::warn(fmt::format("{}: {}", sample.lanes.front().label(), problem));
    return problems;
}

std::string too_complex_warning(const std::vector<std::string>& genes) {
    return fmt::format(
        "too complex to fit, with over {} transcripts or {} segments, so the rows are NA: {}; trim "
        "the annotation there",
        max_transcripts, max_segments, first_few(genes));
}

}  // namespace mcsplicer
