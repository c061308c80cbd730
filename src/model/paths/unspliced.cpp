#include "mcsplicer/model/paths/unspliced.hpp"

#include <cmath>
#include <utility>

#include "mcsplicer/model/paths/constants.hpp"

namespace mcsplicer {
namespace {

constexpr std::uint32_t most_windows = 6;
constexpr std::uint32_t least_window_cells = 4;
// A gene's level is lognormal around the library's, and an intron's gamma around its gene's.
constexpr double gene_spread = 0.8;
constexpr double intron_shape = 2.5;
constexpr std::size_t level_steps = 9;
// Some genes keep nearly all their introns.
constexpr double all_kept_prior = 0.02;
constexpr double kept_if_all = 0.8;
// A kept intron's depth is log-uniform, from about this share of its gene's to thrice that depth.
constexpr double least_kept_share = 0.03;
constexpr double kept_log_range = 4.6;

double log_gamma(double x) {
    int sign = 0;
    return lgamma_r(x, &sign);  // std::lgamma writes to a global
}

}  // namespace

IntronSurvey::IntronSurvey(const SpliceGraph& graph, const GeneCounts& counts,
                           const FragmentEnds& ends, const LibraryBias& bias)
    : graph_(graph), ends_(ends), bias_(bias) {
    find_stretches(counts.fragments_by_edge(graph));
    for (Stretch& stretch : stretches_) measure(stretch);
}

void IntronSurvey::find_stretches(const std::vector<double>& edge_fragments) {
    std::vector<EdgeId> junctions;
    for (const Edge& edge : graph_.edges()) {
        if (edge.junction && edge_fragments[graph_.id_of(edge)] > 0)
            junctions.push_back(graph_.id_of(edge));
    }
    std::ranges::sort(junctions, {}, [&](EdgeId e) { return std::pair(-edge_fragments[e], e); });
    const std::vector<Segment>& segments = graph_.segments();
    std::vector<char> taken(segments.size());  // the boundary after each segment
    double sum = 0;
    double squares = 0;
    for (const EdgeId id : junctions) {
        const Edge& edge = graph_.edges()[id];
        const auto boundaries = std::span(taken).subspan(edge.from, edge.to - edge.from);
        if (std::ranges::count(boundaries, 1) > 0) continue;
        std::ranges::fill(boundaries, 1);
        Stretch stretch{edge.from + 1, edge.to, true, true};
        for (SegmentId s = edge.from; s < edge.to; ++s)
            stretch.known_kept = stretch.known_kept && graph_.edges_from(s).front().exonic;
        stretches_.push_back(stretch);
        sum += edge_fragments[id];
        squares += edge_fragments[id] * edge_fragments[id];
    }
    double exonic = 0;
    double exonic_bases = bias_.mean_length;
    for (SegmentId s = 0; s < segments.size(); ++s) {
        if (segments[s].exonic) {
            exonic += ends_.fragments(ends_.cells().first(s), ends_.cells().first(s + 1));
            exonic_bases += static_cast<double>(segments[s].span.length());
        } else if (taken[s] == 0) {
            stretches_.push_back({s, s + 1});
        }
    }
    std::ranges::sort(stretches_, {}, &Stretch::first);
    depth_ = sum > 0 ? squares / sum / bias_.junction_places() : (exonic + 1) / exonic_bases;
}

double IntronSurvey::shape(double lean) const {
    return std::max(0.1, 1 + bias_.unspliced_slope * lean);
}

// An exon, or a gene, inside the intron must not pass for its level.
void IntronSurvey::measure(Stretch& stretch) {
    const std::uint32_t first = ends_.cells().first(stretch.first);
    const std::uint32_t cells = ends_.cells().first(stretch.end) - first;
    const std::uint32_t count = std::clamp(cells / least_window_cells, 1U, most_windows);
    std::array<Window, most_windows> room;
    std::size_t filled = 0;
    for (std::uint32_t w = 0; w < count; ++w) {
        const std::uint32_t from = first + cells * w / count;
        const std::uint32_t to = first + cells * (w + 1) / count;
        const Window window{ends_.fragments(from, to), ends_.bases(from, to),
                            stretch.intron ? 1 - (2.0 * w + 1) / count : 0};
        if (window.bases < 1) continue;
        room[filled++] = window;
        stretch.bases += window.bases * shape(window.lean);
        stretch.fragments += window.fragments;
    }
    const std::span<Window> windows(room.data(), filled);
    if (stretch.intron) {
        for (const Window& window : windows) summary_.at_depth += depth_ * window.bases;
    }
    if (stretch.fragments == 0) return;

    const auto density = [&](const Window& w) {
        return (w.fragments + 1) / (w.bases * shape(w.lean));
    };
    std::ranges::partial_sort(windows, windows.begin() + std::ssize(windows) / 3 + 1, {}, density);
    const double typical = density(windows[windows.size() / 3]);
    double bases = 0;
    double lean = 0;
    stretch.fragments = 0;
    for (Window& window : windows) {
        const double expected = typical * window.bases * shape(window.lean);
        window.fragments = std::min(window.fragments, 1.5 * expected + 2 * std::sqrt(expected));
        stretch.fragments += window.fragments;
        bases += window.bases;
        lean += window.bases * window.lean;
    }
    if (!stretch.intron) return;
    summary_.intronic += stretch.fragments;
    // Coverage is uneven, so a deep intron says little more than a shallow one.
    const double trust = 1 / (1 + stretch.fragments / 60);
    for (const Window& window : windows) {
        const double off = window.lean - lean / bases;
        summary_.slope_products += trust * window.fragments * off;
        summary_.slope_squares += trust * stretch.fragments * window.bases / bases * off * off;
        if (bias_.unspliced_slope == 0) continue;
        stretch.level_evidence -=
            trust * window.fragments * std::log(shape(window.lean) * bases / stretch.bases);
    }
}

IntronSurvey::Summary IntronSurvey::summary() const {
    return summary_;
}

// Sums over a grid of the gene's level, and over whether each intron, or all, are kept.
std::vector<double> IntronSurvey::levels() const {
    const auto level_in = [](const Stretch& flank) {
        return flank.intron ? 0 : flank.fragments / (flank.bases + 1);
    };
    // Reads beyond both ends are DNA, or the intron of another gene.
    const double ambient = std::min(level_in(stretches_.front()), level_in(stretches_.back()));
    const double usual = bias_.unspliced_level * depth_ + ambient;
    const double level_share = 1 - bias_.unspliced_slope;
    const double most = std::max(tuned::most_unspliced * depth_, 3 * usual * level_share);

    const std::size_t size = stretches_.size();
    std::vector<double> normaliser(size);
    for (std::size_t i = 0; i < size; ++i) {
        const double n = stretches_[i].fragments;
        if (n > 0)
            normaliser[i] =
                log_gamma(n + intron_shape) - log_gamma(intron_shape) - log_gamma(n + 1);
    }
    std::vector<double> sums(size);
    std::array<std::vector<double>, 2> means{sums, sums};
    double total = 0;
    double scale = -HUGE_VAL;
    for (std::size_t step = 0; step < level_steps; ++step) {
        const double z = 6.0 * static_cast<double>(step) / (level_steps - 1) - 3;
        const double level = usual * std::exp(gene_spread * z);
        const double prior = -z * z / 2 - std::pow(level * level_share / most, 2);
        std::array<double, 2> weight = {prior, prior + std::log(all_kept_prior)};
        std::array<double, 2> product = {1, 1};
        for (std::size_t i = 0; i < size; ++i) {
            const Stretch& stretch = stretches_[i];
            const double n = stretch.fragments;
            const double expected = level * stretch.bases;
            const double if_unspliced = (n + intron_shape) / (stretch.bases + intron_shape / level);
            means[0][i] = means[1][i] = if_unspliced;
            if (!stretch.intron || stretch.bases == 0) continue;
            const double rest = intron_shape / (expected + intron_shape);
            double unspliced = rest * rest * std::sqrt(rest);
            double kept = 0;
            if (n > 0) {
                unspliced = unspliced * std::exp(normaliser[i] + n * std::log(1 - rest)) + 1e-30;
                const double clear =
                    std::pow(n / (expected + least_kept_share * depth_ * stretch.bases), 2);
                kept = std::exp(std::min(stretch.level_evidence, 5.0)) / (1 + 1 / (clear * clear)) /
                       ((n + 1) * kept_log_range);
            }
            const double usually = stretch.known_kept ? tuned::known_kept_prior : tuned::kept_prior;
            for (std::size_t all = 0; all < 2; ++all) {
                const double chance = all == 1 ? kept_if_all : usually;
                const double either = (1 - chance) * unspliced + chance * kept;
                means[all][i] =
                    std::lerp(if_unspliced, std::min(level, if_unspliced), chance * kept / either);
                product[all] *= either;
                if (product[all] < 1e-200) weight[all] += std::log(std::exchange(product[all], 1));
            }
        }
        for (std::size_t all = 0; all < 2; ++all) {
            weight[all] += std::log(product[all]);
            const double shrink = std::exp(scale - std::max(scale, weight[all]));
            scale = std::max(scale, weight[all]);
            const double share = std::exp(weight[all] - scale);
            total = total * shrink + share;
            for (std::size_t i = 0; i < size; ++i)
                sums[i] = sums[i] * shrink + share * means[all][i];
        }
    }
    for (double& sum : sums) sum /= total;
    return sums;
}

std::vector<UnsplicedDensity> IntronSurvey::densities() const {
    const std::vector<Segment>& segments = graph_.segments();
    std::vector<UnsplicedDensity> result(segments.size());
    if (stretches_.empty()) return result;
    const std::vector<double> level = levels();
    SegmentId done = 0;
    for (std::size_t i = 0; i < stretches_.size(); ++i) {
        const Stretch& stretch = stretches_[i];
        const Interval span{segments[stretch.first].span.start, segments[stretch.end - 1].span.end};
        const auto at = [&](Position base) {
            const double part = static_cast<double>(std::max<Position>(0, base - span.start)) /
                                static_cast<double>(span.length());
            return static_cast<float>(level[i] * shape(stretch.intron ? 1 - 2 * part : 0));
        };
        // An exon is made just before the intron that follows it.
        for (; done < stretch.end; ++done)
            result[done] = {at(segments[done].span.start), at(segments[done].span.end)};
    }
    for (; done < segments.size(); ++done)
        result[done] = {result[done - 1].at_3p, result[done - 1].at_3p};
    return result;
}

void learn_unspliced(const std::vector<IntronSurvey::Summary>& genes, LibraryBias& bias) {
    double products = 0;
    double squares = 10;
    std::vector<double> levels;
    for (const IntronSurvey::Summary& gene : genes) {
        products += gene.slope_products;
        squares += gene.slope_squares;
        if (gene.at_depth * tuned::usual_unspliced > 5)
            levels.push_back((gene.intronic + 0.5) / gene.at_depth);
    }
    bias.unspliced_slope = std::clamp(products / squares, 0.0, 1.0);
    if (levels.empty()) return;
    const auto middle = levels.begin() + std::ssize(levels) / 2;
    std::ranges::nth_element(levels, middle);
    const double level_part = *middle * (1 - bias.unspliced_slope);
    const auto count = static_cast<double>(levels.size());
    const double belief =
        count / (count + 1) / (1 + std::pow(level_part / (1.5 * tuned::most_unspliced), 6));
    bias.unspliced_level =
        tuned::usual_unspliced * std::pow(*middle / tuned::usual_unspliced, belief);
}

}  // namespace mcsplicer
