#pragma once

#include <string>
#include <vector>

#include "mcsplicer/design/plan.hpp"

namespace mcsplicer {

struct ReportOptions {
    std::vector<std::string> files;  // tables, summaries and plots, in any order
    std::string sheet;               // each empty unless given
    std::string group_by;
    std::string sample_column = "sample";
    std::string title = "Splicing report";
    std::size_t max_rows = 0;  // of each kind of table; 0 for as many as keep the page small
    std::string output = "-";

    std::optional<Plan> plan;  // in place of a sheet, from a caller that ran the tests
};

void run_report(const ReportOptions& options);

}  // namespace mcsplicer
