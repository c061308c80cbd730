#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/io/variant_reader.hpp"
#include "mcsplicer/sequence/variant_effect.hpp"

namespace mcsplicer {

inline constexpr std::string_view branchpoints_header =
    "site_id\tgene_id\tgene_name\tchrom\tposition\tstrand\tdistance\tbase\tprobability\tscore\t"
    "called\n";

// An acceptor or a sequence without a branchpoint gets one row of NA.
std::string branchpoint_rows(const GeneSite& acceptor, const std::vector<Branchpoint>& found);
std::string branchpoint_rows(std::string_view sequence_name, const std::vector<Branchpoint>& found);

inline constexpr std::string_view variants_header =
    "chrom\tposition\tid\tref\talt\tsite_id\tgene_id\tgene_name\tdistance\tbranchpoint_ref\t"
    "branchpoint_alt\tscore_change\tstrength_change\n";

// The first five cells, as the VCF has them.
std::string allele_cells(const VariantRecord& record, std::string_view alt);

std::string variant_row(std::string_view allele, const GeneSite& at, const SiteChange& change,
                        const std::vector<Branchpoint>& with_ref,
                        const std::vector<Branchpoint>& with_alt);

}  // namespace mcsplicer
