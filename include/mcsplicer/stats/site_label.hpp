#pragma once

#include <cstdint>
#include <string>

namespace mcsplicer {

// A splice site, an event, an intron or an isoform, as the first table to have it describes it.
struct SiteLabel {
    std::string id;
    std::string gene_id;
    std::string gene_name;
    std::string contig;  // empty for an isoform
    std::int64_t position = 0;
    std::string cells;      // the identifying columns, with tabs between them
    bool annotated = true;  // unless the table says otherwise
};

}  // namespace mcsplicer
