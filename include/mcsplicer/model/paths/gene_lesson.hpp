#pragma once

#include "mcsplicer/library/lesson.hpp"
#include "mcsplicer/library/profile.hpp"

namespace mcsplicer {

// Fits a gene under the profile so far. Many paths can mimic any fall in coverage, so the first
// lessons are of `one_path`, from the genes that it nearly explains.
Lesson study_gene(const CountedGene& gene, const Profile& profile, bool one_path);

}  // namespace mcsplicer
