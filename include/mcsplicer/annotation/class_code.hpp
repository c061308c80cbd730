#pragma once

#include <span>

#include "mcsplicer/annotation/gene.hpp"

namespace mcsplicer {

// How a transcript lies beside the annotated ones, in gffcompare's letters (Pertea and Pertea
// 2020): the first of `=ckmnjoxiyu` that fits any of them. Carriers do not count.
char class_code(std::span<const Interval> exons, Strand strand, std::span<const Gene> genes);

// The same against one transcript on its strand.
char class_code(std::span<const Interval> exons, const Transcript& reference);

}  // namespace mcsplicer
