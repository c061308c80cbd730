#pragma once

#include <string>
#include <vector>

// Files of one sample each, made into what one run of quant on all of them would write.
namespace mcsplicer {

void concatenate_tables(const std::vector<std::string>& tables, const std::string& output);

// The summary names this `annotation`, so that it does not depend on where the folder is.
void merge_summaries(const std::vector<std::string>& summaries, const std::string& annotation,
                     const std::string& output);

}  // namespace mcsplicer
