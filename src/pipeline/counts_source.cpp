#include <fmt/format.h>

#include <deque>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/count/counts_codec.hpp"
#include "mcsplicer/count/counts_file.hpp"
#include "mcsplicer/pipeline/counting_settings.hpp"
#include "mcsplicer/pipeline/locus_source.hpp"

namespace mcsplicer {
namespace {

// Options that were not given ask for nothing.
void check_options(const CountsReader& file, const InputOptions& options) {
    const auto compare = [&](const CountingSettings& made, const CountingSettings& asked) {
        for (std::size_t i = 0; i < made.size(); ++i) {
            if (made[i] == asked[i] || !options.given.contains(made[i].option)) continue;
            throw DataError(
                fmt::format("{}: the reads were counted with {} {}, not {}; give that option to "
                            "`mcsplicer count`",
                            file.path(), made[i].option, made[i].value, asked[i].value));
        }
    };
    const SampleFacts& facts = file.header().facts;
    const Library& library = facts.library;
    const Strandedness if_auto = facts.options.strandedness
                                     ? library.detected.value_or(Strandedness::unstranded)
                                     : library.strandedness;
    compare(lane_settings(facts.options, library.strandedness),
            lane_settings(options.reading, options.reading.strandedness.value_or(if_auto)));
    compare(threshold_settings(file.header().discovery), threshold_settings(options.discovery));
}

void refuse_unlike_lanes(const CountsReader& first, const CountsReader& other) {
    const SampleFacts& a = first.header().facts;
    const SampleFacts& b = other.header().facts;
    std::optional<std::string> difference =
        first_difference(lane_settings(a.options, a.library.strandedness),
                         lane_settings(b.options, b.library.strandedness));
    if (a.library.long_reads != b.library.long_reads) difference = "kinds of read (long and short)";
    if (first.header().version != other.header().version) difference = "releases of mcsplicer";
    if (!difference) return;
    throw DataError(
        fmt::format("{} and {} are lanes of one sample, but were counted with different {}; give "
                    "both lanes' alignments to one `mcsplicer count`",
                    first.path(), other.path(), *difference));
}

bool same_sites(const CountedGene& a, const CountedGene& b) {
    return a.selected == b.selected && a.extension == b.extension;
}

// The first lane is streamed. The others are held, encoded, and added to it locus by locus.
class CountsSource : public LocusSource {
public:
    CountsSource(const Cohort& cohort, Sample& sample)
        : cohort_(cohort), seen_(cohort.map.loci.size()) {
        const std::uint64_t annotation = fingerprint(cohort.annotation);
        for (InputFile& input : sample.open()) {
            CountsReader& file = files_.emplace_back(std::move(input));
            if (file.header().annotation != annotation) {
                throw DataError(
                    fmt::format("{}: counted with another annotation than {}; give the same one, "
                                "or count again",
                                file.path(), cohort.options.annotation));
            }
            if (file.header().loci > seen_.size()) file.fail_damaged();
            check_options(file, cohort.options);
            refuse_unlike_lanes(files_.front(), file);
        }
        facts_ = files_.front().header().facts;
        for (std::size_t lane = 1; lane < files_.size(); ++lane) hold(files_[lane]);
    }

    Job next() override {
        CountsReader& file = files_.front();
        while (std::optional<std::string> bytes = file.next_locus()) {
            const std::size_t locus = index_of(file, *bytes);
            if (seen_[locus]) file.fail_damaged();
            seen_[locus] = true;
            if (loci_read_++ < facts_.head_size || cohort_.selection.loci[locus]) {
                return [this, held = std::move(*bytes)] { return decode_lanes(held); };
            }
        }
        for (std::size_t locus = 0; !cohort_.selection.everything && locus < seen_.size();
             ++locus) {
            for (const Gene& gene : cohort_.map.loci[locus].genes) {
                if (!seen_[locus] && cohort_.is_selected(gene)) refuse_uncounted(gene);
            }
        }
        return {};
    }

    [[nodiscard]] SampleFacts facts() const override { return facts_; }
    [[nodiscard]] DiscoveryOptions discovery() const override {
        return files_.front().header().discovery;
    }

private:
    [[nodiscard]] std::size_t index_of(const CountsReader& file, std::string_view bytes) const {
        try {
            return encoded_locus_index(bytes, cohort_.map);
        } catch (const MalformedBytes&) {
            file.fail_damaged();
        }
    }

    void hold(CountsReader& file) {
        const SampleFacts& lane = file.header().facts;
        for (std::size_t fate = 0; fate < fate_names.size(); ++fate)
            facts_.records.by_fate[fate] += lane.records.by_fate[fate];
        facts_.records.duplicates += lane.records.duplicates;
        facts_.lacks_bases |= lane.lacks_bases;
        std::vector<std::string>& loci = held_.emplace_back(cohort_.map.loci.size());
        while (std::optional<std::string> bytes = file.next_locus()) {
            const std::size_t locus = index_of(file, *bytes);
            loci[locus] = std::move(*bytes);
        }
    }

    [[noreturn]] void refuse_uncounted(const Gene& gene) const {
        throw DataError(
            fmt::format("{}: made with --gene or --region, and has no counts near gene {}; count "
                        "again without them",
                        files_.front().path(), gene.id));
    }

    [[nodiscard]] LocusCounts decode(const CountsReader& file, std::string_view bytes) const {
        LocusCounts counts;
        try {
            counts = file.header().version == 1
                         ? decode_locus_v1(bytes, cohort_.map, cohort_.annotation)
                         : decode_locus(bytes, cohort_.map);
        } catch (const MalformedBytes&) {
            file.fail_damaged();
        }
        for (const CountedGene& gene : counts.genes) {
            if (cohort_.options.discovery.annotated_only && !gene.extension.carriers.empty()) {
                throw DataError(
                    fmt::format("{}: it holds new sites, so --annotated-only cannot apply; give "
                                "that option to `mcsplicer count`",
                                file.path()));
            }
            if (!gene.selected && !cohort_.selection.everything && cohort_.is_selected(*gene.gene))
                refuse_uncounted(*gene.gene);
        }
        return counts;
    }

    [[nodiscard]] LocusCounts decode_lanes(std::string_view first) const {
        LocusCounts counts = decode(files_.front(), first);
        for (std::size_t lane = 1; lane < files_.size(); ++lane) {
            const std::string& bytes = held_[lane - 1][counts.locus];
            if (bytes.empty() && std::ranges::none_of(counts.genes, &CountedGene::selected))
                continue;
            const LocusCounts other = bytes.empty() ? LocusCounts() : decode(files_[lane], bytes);
            if (!std::ranges::equal(counts.genes, other.genes, same_sites)) {
                refuse_different_sites(files_.front().path(), files_[lane].path());
            }
            counts.add(other);
        }
        counts.mark_foreign(facts_.library.strandedness != Strandedness::unstranded);
        return counts;
    }

    const Cohort& cohort_;
    std::deque<CountsReader> files_;
    std::vector<std::vector<std::string>> held_;
    SampleFacts facts_;
    std::vector<bool> seen_;
    std::size_t loci_read_ = 0;
};

}  // namespace

void refuse_different_sites(const std::string& one, const std::string& other) {
    throw DataError(
        fmt::format("{} and {} have different splice sites; run `mcsplicer discover` on all "
                    "samples, then `count --annotated-only` with its annotation",
                    one, other));
}

std::vector<std::size_t> head_of_counts(const Cohort& cohort, Sample& sample) {
    CountsSource source(cohort, sample);
    std::vector<std::size_t> loci(source.facts().head_size);
    for (std::size_t& locus : loci) locus = source.next()().locus;
    return loci;
}

std::unique_ptr<LocusSource> counts_source(const Cohort& cohort, Sample& sample) {
    return std::make_unique<CountsSource>(cohort, sample);
}

}  // namespace mcsplicer
