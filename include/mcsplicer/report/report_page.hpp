#pragma once

#include "mcsplicer/report/change_list.hpp"
#include "mcsplicer/report/quality.hpp"
#include "mcsplicer/report/row_choice.hpp"

namespace mcsplicer {

struct ReportSample {
    std::string name;
    std::string group;  // empty without a sample sheet
    std::optional<SampleQuality> quality;
};

struct ReportTable {
    const Results* results = nullptr;
    RowChoice choice;
};

struct Report {
    std::string title;
    std::string grouped_by;
    std::vector<ReportSample> samples;  // those of all tables and summaries, in the page's order
    std::vector<ReportTable> tables;
    std::vector<std::string> warnings;
    std::optional<ChangeList> changes;
    std::string question;  // empty if only the tables can tell
    std::vector<std::string> notes;
};

// One page that needs no other file. The data go in as base64, so no name can be taken for markup.
std::string report_html(const Report& report);

}  // namespace mcsplicer
