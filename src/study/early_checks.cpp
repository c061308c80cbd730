#include "mcsplicer/study/early_checks.hpp"

#include <fmt/format.h>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/pipeline/cohort.hpp"
#include "mcsplicer/report/quality.hpp"

namespace mcsplicer {
namespace {

struct HeaderContigs {
    std::string path;
    std::vector<std::string> names;
    std::vector<Position> lengths;
    ContigAliases aliases;
};

void compare_contigs(const HeaderContigs& first, const AlignmentFile& file, bool must_share) {
    const std::vector<int> same =
        match_contigs(file.contigs(), first.names, file.contig_aliases(), first.aliases)
            .annotation_contig;
    for (std::size_t i = 0; i < same.size(); ++i) {
        if (same[i] < 0 || first.lengths[same[i]] == file.contig_lengths()[i]) continue;
        log::warn(
            fmt::format("{}: {} has {} bases here but {} in {}; check that both were aligned to "
                        "one genome build",
                        file.path(), file.contigs()[i], file.contig_lengths()[i],
                        first.lengths[same[i]], first.path));
        return;
    }
    if (!must_share || std::ranges::any_of(same, [](int contig) { return contig >= 0; })) return;
    throw DataError(fmt::format("{}: has the contigs {}, and {} has {}; align all to one genome",
                                file.path(), first_few(file.contigs()), first.path,
                                first_few(first.names)));
}

}  // namespace

void refuse_pipes(const std::vector<std::string>& paths) {
    for (const std::string& path : paths) {
        if (path.empty() || !is_read_once(path)) continue;
        throw UsageError(fmt::format(
            "{} is a pipe, and run reads each input several times; save it as a file", path));
    }
}

void check_headers(const InputOptions& input) {
    InputOptions whole = input;
    whole.regions.clear();  // they may hold only new genes
    Cohort cohort(std::move(whole));
    refuse_counts_files(cohort.samples, "run");
    std::optional<HeaderContigs> first;
    for (Sample& sample : cohort.samples) {
        Lanes lanes = cohort.open_lanes(sample);
        const AlignmentFile& file = lanes.first();
        if (first) compare_contigs(*first, file, input.annotation.empty());
        if (!first)
            first = {file.path(), file.contigs(), file.contig_lengths(), file.contig_aliases()};
        if (!input.annotation.empty())
            const LocusReader fits(std::move(lanes), cohort.map, input.reading);
    }
    std::vector<std::string> contigs = cohort.map.contigs;
    std::ranges::copy(first.value().names, std::back_inserter(contigs));
    for (const std::string& region : input.regions)
        parse_region(region, contigs, cohort.map.contig_aliases);
}

}  // namespace mcsplicer
