#pragma once

#include "mcsplicer/study/answer.hpp"

namespace mcsplicer {

// The sheets: `changes`, which is that table with each sample's value; the significant rows of each
// test; the samples; and what each column means.
void write_results_workbook(Workbook& book, const DiffAnswer& answer, std::string_view changes);

}  // namespace mcsplicer
