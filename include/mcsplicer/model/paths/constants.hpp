#pragma once

// The guided model's tuned constants. They were chosen on simulated reads of other seeds than
// those that docs/accuracy.md reports. A cost is in natural log odds.
namespace mcsplicer::tuned {

// --- The likelihood ---

// The share of the depth that no path need explain. More forgives misaligned reads, and hides rare
// forms.
inline constexpr double noise_share = 0.0003;
inline constexpr double long_noise_share = 0.01;
// Bases over which coverage varies together. Fewer take a real step in coverage for bias.
inline constexpr int bin_bases = 210;
// The fits that measure a library's unevenness and roughness absorb some of each. These multiples
// give it back; more would leave the coverage no say.
inline constexpr double unevenness_allowance = 3;
inline constexpr double roughness_allowance = 2;
// How far uneven coverage also discounts a deep count of junction reads.
inline constexpr double unevenness_tempering = 0.3;
// The squared relative error in a junction's expected count. More leaves a rare form to the prior.
inline constexpr double junction_dispersion = 0.005;
// How far, in bases, molecules start and end around their path's ends.
inline constexpr float end_scatter = 20;
inline constexpr float long_end_scatter = 35;

// --- The prior of a path. A higher cost finds fewer true paths, and fewer false ones ---

inline constexpr double known_end_cost = 0.7;  // a new path's start or end, where one is annotated
inline constexpr double moved_end_cost = 3.4;  // elsewhere in a first or last exon
inline constexpr double new_start_cost = 6;    // anywhere else
inline constexpr double new_end_cost = 4.5;
inline constexpr double intronic_cost = 1.6;     // each step into an intron, or out of one
inline constexpr double repeat_cost = 2;         // a second path with the same junctions
inline constexpr double beyond_cohort_cost = 3;  // a path that the pooled samples did not show
// The share of an end's cost that a path is spared if another in the set has that end too.
inline constexpr double shared_end_refund = 0.7;
// A path shorter than this pays `length_cost` times the square of its log shortfall.
inline constexpr double usual_length = 900;
inline constexpr double length_cost = 4;
// Powers of length: for the chance of an annotated transcript, and the amount of a short path.
inline constexpr double length_preference = 0.7;
inline constexpr double short_scarcity = 1.5;

// --- Unspliced RNA against kept introns ---

// The chance that an intron is kept in many molecules, and if a transcript has it so.
inline constexpr double kept_prior = 0.03;
inline constexpr double known_kept_prior = 0.2;
// Unspliced RNA as a share of a gene's depth: the usual, and the most that can be level.
inline constexpr double usual_unspliced = 0.02;
inline constexpr double most_unspliced = 0.08;

// --- What is reported ---

// The share of a site's reads that an aligner may give to a false junction.
inline constexpr double misaligned_share = 0.02;
inline constexpr double long_misaligned_share = 0.1;
// These trade an interval's width for its coverage: a multiple of the posterior variance, and
// multiples of p(1 − p) for each unit of unevenness and each path that the annotation lacks.
inline constexpr double posterior_weight = 1.1;
inline constexpr double uneven_scatter = 0.1;
inline constexpr double missing_scatter = 0.006;
// The share of the squared gap between the fit and a site's own count that is taken for error.
inline constexpr double disagreement_weight = 0.15;
// The most that bias does to the log odds of a site's two counts, as a variance, roughness aside.
inline constexpr double counted_bias = 0.06;

// --- The search. More of each takes longer, and gains little ---
inline constexpr double window = 4.5;          // sets this far below the best are still averaged
inline constexpr double guess_window = 3.5;    // a set that is guessed to be this near is fitted
inline constexpr double branching_window = 1;  // a set this near has its neighbours guessed at
inline constexpr double proposal_margin = 2;   // a new path that loses less is still tried

}  // namespace mcsplicer::tuned
