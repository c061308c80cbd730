#pragma once

#include <limits>

#include "mcsplicer/graph/events.hpp"
#include "mcsplicer/library/bias.hpp"

namespace mcsplicer {

enum class Model : std::uint8_t { guided, junction, paper };
inline constexpr std::array<std::string_view, 3> model_names = {"guided", "junction", "paper"};

inline constexpr int max_bootstraps = 10'000;
// A gene past either is flagged, and not fitted.
inline constexpr std::size_t max_segments = 10'000;
inline constexpr std::size_t max_transcripts = 5'000;

inline bool is_too_complex(const SpliceGraph& graph) {
    return graph.transcripts().size() > max_transcripts ||
           static_cast<std::size_t>(std::ranges::count_if(graph.segments(), &Segment::exonic)) >
               max_segments;
}

struct ModelOptions {
    Model model = Model::guided;
    int bootstraps = 100;
    double confidence = 0.95;
    bool calibrated = true;
    std::uint64_t seed = 1;
    bool warm_start = true;  // of the replicates; cold starts are the check on it

    bool events = false;
    bool isoforms = false;
    bool introns = false;
    bool keep_replicates = false;
};

// Reasons for care, as bits.
enum Flag : std::uint16_t {
    no_reads = 1,
    low_coverage = 2,
    not_converged = 4,
    overlaps_gene = 8,
    poor_fit = 16,
    not_identifiable = 32,
    unexplained_reads = 64,
    too_complex = 128,
    multimapped = 256,
};

inline constexpr std::array<std::string_view, 9> flag_names = {
    "no_reads",         "low_coverage",      "not_converged", "overlaps_gene", "poor_fit",
    "not_identifiable", "unexplained_reads", "too_complex",   "multimapped"};

inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

struct Estimate {
    double value = unknown;
    double low = unknown;
    double high = unknown;
    double standard_error = unknown;
    unsigned flags = 0;
};

struct SiteEstimate {
    Estimate usage;
    double fraction = unknown;
    std::vector<double> replicates;
};

struct EventEstimate {
    Event event;
    Estimate psi;
    std::array<double, 2> fragments{};  // that show each form
};

struct IsoformEstimate {
    Estimate share;  // among the gene's annotated transcripts
    double abundance = 0;
    double fragments = 0;
    std::uint32_t group = 0;
};

struct GeneEstimate {
    std::vector<SiteEstimate> sites;  // for each of the graph's
    std::vector<EventEstimate> events;
    std::vector<EventEstimate> introns;     // each as the event of keeping it
    std::vector<IsoformEstimate> isoforms;  // for each of the graph's transcripts
    double unexplained = unknown;           // the share of its fragments that none of them explains
};

GeneEstimate estimate_gene(const CountedGene& gene, const LibraryBias& bias,
                           const ModelOptions& options);

}  // namespace mcsplicer
