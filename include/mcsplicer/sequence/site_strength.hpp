#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/sequence/splice_sites.hpp"

namespace mcsplicer {

// A strength looks at 3 bases of exon, and at 6 of a donor's intron or 20 of an acceptor's.
inline constexpr Position strength_exon_bases = 3;
inline constexpr Position strength_intron_bases(IntronEnd end) {
    return end == IntronEnd::donor ? 6 : 20;
}

// How often each base follows each other, at 4 * before + after, in the order ACGT.
using PairCounts = std::array<std::int64_t, 16>;

struct SiteBases {
    // For donors and then acceptors, one for each two neighbours of the window.
    std::array<std::vector<PairCounts>, 2> windows;
    PairCounts background{};  // the 100 bases around each site

    SiteBases();
    [[nodiscard]] std::int64_t sites(IntronEnd end) const;
    friend bool operator==(const SiteBases&, const SiteBases&) = default;
};

// A site that several genes share counts once.
SiteBases count_site_bases(const Genome& genome, std::span<const GeneSite> sites);

// In the form of models::human_site_counts.
std::string as_text(const SiteBases& counts);
SiteBases human_site_counts();

// A weight array model (Zhang and Marr 1993): each base depends on its place and the one before.
class SiteStrength {
public:
    explicit SiteStrength(const SiteBases& counts);

    // Log-odds in bits of a site's window, 5′ to 3′, against the background. NaN if it has an N.
    [[nodiscard]] double of(IntronEnd end, std::string_view window) const;
    [[nodiscard]] double at(const Genome& genome, std::string_view contig, SpliceSite site) const;

private:
    std::array<std::vector<std::array<double, 16>>, 2> bits_;
};

// From these sites, or with too few of them the human model. The log says which.
SiteStrength learn_site_strength(const Genome& genome, std::span<const GeneSite> sites);

}  // namespace mcsplicer
