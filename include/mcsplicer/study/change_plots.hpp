#pragma once

#include <functional>
#include <map>

#include "mcsplicer/design/plan.hpp"
#include "mcsplicer/pipeline/input_options.hpp"
#include "mcsplicer/report/quality.hpp"

namespace mcsplicer {

// The files of a run that its plots are made from.
struct PlotSources {
    InputOptions input;  // the plan's samples in its order, and the cohort's annotation
    std::map<std::string, std::string> indexes;  // of the files that have none beside them
    std::string usage;
    std::string usage_tests;
    std::string changes;
};

// Gives `take` a file's name and a plot, for each of the first changes. Only their genes' reads are
// read, and nothing is fitted: usage and means are the tables' own.
void plot_changes(const PlotSources& sources, const Plan& plan,
                  const std::vector<SampleQuality>& summaries, std::size_t most,
                  const std::function<void(const std::string& name, const std::string& svg)>& take);

}  // namespace mcsplicer
