#pragma once

#include <string>
#include <vector>

#include "mcsplicer/tables/matrix_rows.hpp"

namespace mcsplicer {

struct MatrixOptions {
    std::vector<std::string> tables;
    std::string value;  // empty for usage, psi, retention or share
    MatrixLayout layout;
    std::string output = "-";
};

void run_matrix(const MatrixOptions& options);

}  // namespace mcsplicer
