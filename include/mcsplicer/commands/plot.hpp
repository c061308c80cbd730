#pragma once

#include "mcsplicer/pipeline/input_options.hpp"
#include "mcsplicer/plot/figure.hpp"

namespace mcsplicer {

struct PlotOptions {
    InputOptions
        input;  // a region is the window; with genes, it adds none. Either may be a row's id
    ModelOptions model;
    FigureStyle style;

    std::string sheet;  // each empty unless given
    std::string group_by;
    std::string colour_by;
    std::string sample_column = "sample";
    std::vector<std::string> tests;  // tables from diff
    std::string output = "-";
};

void run_plot(const PlotOptions& options);

}  // namespace mcsplicer
