#pragma once

#include "mcsplicer/plot/figure.hpp"

namespace mcsplicer {

// A sashimi plot (Katz et al. 2015) with usage beneath, as a whole SVG file. It is squeezed to
// the style's height, with a warning if that cannot be done.
std::string sashimi_svg(const Figure& figure, const FigureStyle& style);

}  // namespace mcsplicer
