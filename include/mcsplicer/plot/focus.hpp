#pragma once

#include "mcsplicer/plot/shown_tests.hpp"
#include "mcsplicer/sequence/subject.hpp"

namespace mcsplicer {

// What the id of a site, event, intron or change is about. A change's `test` tells its sites.
std::optional<Subject> subject_of_id(std::string_view id, const ShownTest* test);

// Of the genes on its contig and strand, the one with `gene_id` if that is given; else one that
// has its sites; else the nearest. Null if none is near enough to own it.
const Gene* gene_at_subject(std::span<const Gene> genes, const Subject& subject,
                            std::string_view gene_id);

// Marks the subject in a figure that has its results, and narrows the window to the junctions
// around it.
void focus_on(Figure& figure, const std::string& id, const Subject& subject, const ShownTest* test);

}  // namespace mcsplicer
