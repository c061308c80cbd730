#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace mcsplicer {

enum class Content : std::uint8_t {
    alignments,
    counts,
    annotation,  // but for the next
    cohort_gtf,
    quant_table,
    diff_table,
    summary,
    sheet,
    other,
};

// Without its name, as in `-o *.bam`, an option takes the first input for the output. So this
// throws UsageError if `path` holds alignments or any of the `kept`, or is named like an index.
void refuse_replacing(std::string_view option, const std::string& path,
                      std::initializer_list<Content> kept);

}  // namespace mcsplicer
