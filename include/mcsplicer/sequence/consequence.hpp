#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mcsplicer/annotation/coding.hpp"
#include "mcsplicer/sequence/subject.hpp"

namespace mcsplicer {

enum class GeneRegion : std::uint8_t { five_prime_utr, cds, three_prime_utr, noncoding };

// What a site or an event means for its gene's transcripts. Whatever is unknown is left empty.
struct Consequence {
    std::string transcript_id;
    std::optional<int> exon;
    std::optional<GeneRegion> region;
    std::optional<Position> length_change;
    std::optional<bool> keeps_frame;
    std::optional<std::array<bool, 2>> decays;  // for each form
};

// Without a gene of the annotation, or with a null `genome`, it tells what needs neither.
Consequence consequence_of(const Subject& subject, const CodingAnnotation& annotation,
                           std::optional<std::size_t> gene_index, const Genome* genome);

}  // namespace mcsplicer
