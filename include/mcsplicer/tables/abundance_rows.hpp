#pragma once

#include "mcsplicer/estimate/abundance.hpp"
#include "mcsplicer/tables/assembled_gtf.hpp"

namespace mcsplicer {

// Until it is scaled, this column holds the molecules.
inline constexpr std::size_t abundance_tpm_column = 5;

// In the order of the rows.
std::vector<const Transcript*> transcripts_of(const std::vector<NamedGene>& genes);

std::string abundance_header();
std::string abundance_rows(std::string_view sample, const std::vector<NamedGene>& genes,
                           const std::vector<Abundance>& found);

}  // namespace mcsplicer
