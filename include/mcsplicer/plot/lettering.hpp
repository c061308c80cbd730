#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mcsplicer {

// Sizes are in points. Journals ask for 5 to 7 at the printed size.
struct Font {
    double size = 6;
    bool bold = false;
};

// In Helvetica or Arial, and never less than it turns out.
double text_width(std::string_view text, Font font);

// With an ellipsis in its middle if it is wider than `width`: names differ at either end.
std::string fitted(std::string_view text, Font font, double width);

// Broken at spaces into lines no wider than `width`.
std::vector<std::string> wrapped(std::string_view text, Font font, double width);

// Drops what an aligner adds to every name, such as Aligned.sortedByCoord.out.
std::vector<std::string> without_long_ending(std::vector<std::string> names);

// As the content of an XML element. What XML cannot hold becomes U+FFFD.
std::string xml_text(std::string_view text);

// 1,234,567
std::string with_commas(std::int64_t number);

// To two decimals, or NA.
std::string share_text(double share);

// "q = 0.012"
std::string q_text(double q_value);

// A whole number in full, and a fractional count to one decimal.
std::string count_text(double fragments);

}  // namespace mcsplicer
