#include "mcsplicer/sequence/site_strength.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <sstream>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/sequence/models.hpp"

namespace mcsplicer {
namespace {

// Of each kind. With fewer, the noise of 16 counts a place outweighs the difference of species.
constexpr std::int64_t sites_to_learn_from = 500;
constexpr Position background_reach = 50;

std::optional<std::size_t> pair_code(std::string_view bases, std::size_t first) {
    const std::size_t before = std::string_view("ACGT").find(bases[first]);
    const std::size_t after = std::string_view("ACGT").find(bases[first + 1]);
    if (before > 3 || after > 3) return std::nullopt;
    return 4 * before + after;
}

// The chance of the pair, or of its second base given the first. One more count is spread as the
// second base is here after any other, so that an unseen first base does not make all seconds even.
double pair_chance(const PairCounts& counts, std::size_t pair, bool given_first) {
    double all = 0;
    double with_first = 0;
    double with_second = 0;
    for (std::size_t other = 0; other < counts.size(); ++other) {
        const auto count = static_cast<double>(counts[other]);
        all += count;
        with_first += other / 4 == pair / 4 ? count : 0;
        with_second += other % 4 == pair % 4 ? count : 0;
    }
    const double second =
        (static_cast<double>(counts[pair]) + (with_second + 1) / (all + 4)) / (with_first + 1);
    return given_first ? second : second * (with_first + 1) / (all + 4);
}

}  // namespace

SiteBases::SiteBases() {
    for (const IntronEnd end : {IntronEnd::donor, IntronEnd::acceptor}) {
        windows[static_cast<int>(end)].resize(strength_exon_bases + strength_intron_bases(end) - 1);
    }
}

std::int64_t SiteBases::sites(IntronEnd end) const {
    const PairCounts& first = windows[static_cast<int>(end)].front();
    return std::accumulate(first.begin(), first.end(), std::int64_t{0});
}

SiteBases count_site_bases(const Genome& genome, std::span<const GeneSite> sites) {
    SiteBases counts;
    for (std::size_t i = 0; i < sites.size(); ++i) {
        const SpliceSite site = sites[i].site;
        const std::string& contig = sites[i].gene->contig;
        if (i > 0 && sites[i - 1].site == site && sites[i - 1].gene->contig == contig) continue;
        const std::string bases =
            genome.fetch(contig, site.around(background_reach, background_reach), site.strand);
        if (bases.find('N') != std::string::npos) continue;
        for (std::size_t at = 0; at + 1 < bases.size(); ++at) {
            ++counts.background[*pair_code(bases, at)];
        }
        std::size_t at = background_reach - (site.is_acceptor() ? strength_intron_bases(site.end)
                                                                : strength_exon_bases);
        for (PairCounts& pairs : counts.windows[static_cast<int>(site.end)]) {
            ++pairs[*pair_code(bases, at++)];
        }
    }
    return counts;
}

std::string as_text(const SiteBases& counts) {
    std::string text = fmt::format("background {}\n", fmt::join(counts.background, " "));
    for (const int end : {0, 1}) {
        for (const PairCounts& pairs : counts.windows[end]) {
            text += fmt::format("{} {}\n", end == 0 ? "donor" : "acceptor", fmt::join(pairs, " "));
        }
    }
    return text;
}

SiteBases human_site_counts() {
    std::istringstream text{std::string(models::human_site_counts)};
    text.exceptions(std::ios::failbit);
    const auto read_line = [&text](PairCounts& pairs) {
        std::string label;
        text >> label;
        for (std::int64_t& count : pairs) text >> count;
    };
    SiteBases counts;
    read_line(counts.background);
    for (std::vector<PairCounts>& window : counts.windows) std::ranges::for_each(window, read_line);
    return counts;
}

SiteStrength::SiteStrength(const SiteBases& counts) {
    for (const int end : {0, 1}) {
        for (const PairCounts& pairs : counts.windows[end]) {
            const bool given_first = !bits_[end].empty();
            std::array<double, 16>& bits = bits_[end].emplace_back();
            for (std::size_t pair = 0; pair < bits.size(); ++pair) {
                bits[pair] = std::log2(pair_chance(pairs, pair, given_first) /
                                       pair_chance(counts.background, pair, given_first));
            }
        }
    }
}

double SiteStrength::of(IntronEnd end, std::string_view window) const {
    double sum = 0;
    std::size_t at = 0;
    for (const std::array<double, 16>& bits : bits_[static_cast<int>(end)]) {
        const std::optional<std::size_t> pair = pair_code(window, at++);
        if (!pair) return std::numeric_limits<double>::quiet_NaN();
        sum += bits[*pair];
    }
    return sum;
}

double SiteStrength::at(const Genome& genome, std::string_view contig, SpliceSite site) const {
    const Interval window = site.around(strength_intron_bases(site.end), strength_exon_bases);
    return of(site.end, genome.fetch(contig, window, site.strand));
}

SiteStrength learn_site_strength(const Genome& genome, std::span<const GeneSite> sites) {
    const SiteBases counts = count_site_bases(genome, sites);
    const std::int64_t donors = counts.sites(IntronEnd::donor);
    const std::int64_t acceptors = counts.sites(IntronEnd::acceptor);
    const bool enough = std::min(donors, acceptors) >= sites_to_learn_from;
    log::info(
        fmt::format("site strengths {} the annotation's {} donors and {} acceptors",
                    enough ? "are learnt from" : "are human, since too little can be learnt from",
                    donors, acceptors));
    return SiteStrength(enough ? counts : human_site_counts());
}

}  // namespace mcsplicer
