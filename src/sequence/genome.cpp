#include "mcsplicer/sequence/genome.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {

std::string reverse_complement(std::string bases) {
    std::ranges::reverse(bases);
    for (char& base : bases) {
        const std::size_t code = std::string_view("ACGT").find(base);
        base = code == std::string_view::npos ? 'N' : "TGCA"[code];
    }
    return bases;
}

Genome::Genome(const std::string& path, const std::vector<std::string>& contigs,
               const ContigAliases& aliases)
    : path_(path), fasta_(path) {
    for (const IndexedFasta::Record& record : fasta_.records()) {
        records_.emplace(record.name, &record);
    }
    const std::vector<std::string> own = contigs_in_file();
    const ContigMatch match = match_contigs(contigs, own, aliases);
    bool any = contigs.empty();
    for (std::size_t i = 0; i < contigs.size(); ++i) {
        if (match.annotation_contig[i] < 0) continue;
        records_.emplace(contigs[i], &fasta_.records()[match.annotation_contig[i]]);
        any = true;
    }
    if (!any) {
        throw DataError(fmt::format(
            "{}: has none of the contigs that are needed ({}), but {}; give the genome that the "
            "other files were made on",
            path, first_few(contigs), first_few(own)));
    }
    if (match.renamed > 0) {
        log::info(fmt::format("{}: {} of its contigs matched under another spelling, as chr1 and 1",
                              path, match.renamed));
    }
}

std::vector<std::string> Genome::contigs_in_file() const {
    std::vector<std::string> names;
    for (const IndexedFasta::Record& record : fasta_.records()) names.push_back(record.name);
    return names;
}

std::optional<Position> Genome::length(std::string_view contig) const {
    const auto found = records_.find(contig);
    return found == records_.end() ? std::nullopt : std::optional(found->second->length);
}

std::string Genome::fetch(std::string_view contig, Interval span, Strand strand) const {
    std::string bases(static_cast<std::size_t>(span.length()), 'N');
    const auto found = records_.find(contig);
    if (found == records_.end()) return bases;
    const Interval inside{std::max<Position>(span.start, 0),
                          std::min(span.end, found->second->length)};
    if (inside.length() > 0) {
        const std::scoped_lock lock(mutex_);
        std::ranges::copy(fasta_.read(*found->second, inside),
                          bases.begin() + (inside.start - span.start));
    }
    return strand == Strand::minus ? reverse_complement(std::move(bases)) : bases;
}

}  // namespace mcsplicer
