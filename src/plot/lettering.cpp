#include "mcsplicer/plot/lettering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {
namespace {

// The advance of each printable ASCII character, in thousandths of the size.
constexpr std::array<std::uint16_t, 95> ascii_widths = {
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333,  278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667,  611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278,  556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500,  500, 334, 260, 334, 584};
// Bold adds at most this much to a character.
constexpr double bold_extra = 0.056;
constexpr std::string_view replacement_character = "\xEF\xBF\xBD";

// The bytes of the first character, or 0 if they are not one that XML allows.
std::size_t character_size(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const bool forbidden = lead < 0x20 || lead == 0x7F || text.starts_with("\xEF\xBF\xBE") ||
                           text.starts_with("\xEF\xBF\xBF");
    return forbidden ? 0 : utf8_character_length(text);
}

std::vector<std::string_view> characters_of(std::string_view text) {
    std::vector<std::string_view> characters;
    while (!text.empty()) {
        const std::size_t size = character_size(text);
        characters.push_back(size == 0 ? replacement_character : text.substr(0, size));
        text.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return characters;
}

double character_width(std::string_view character, Font font) {
    const double share =
        character.size() > 1
            ? 1
            : ascii_widths[static_cast<std::size_t>(character.front() - ' ')] / 1000.0;
    return font.size * (share + (font.bold ? bold_extra : 0));
}

}  // namespace

double text_width(std::string_view text, Font font) {
    double width = 0;
    for (const std::string_view character : characters_of(text))
        width += character_width(character, font);
    return width;
}

std::string fitted(std::string_view text, Font font, double width) {
    if (text_width(text, font) <= width) return std::string(text);
    const std::vector<std::string_view> characters = characters_of(text);
    std::string head;
    std::string tail;
    double used = text_width("…", font);
    for (std::size_t taken = 0; taken < characters.size(); ++taken) {
        const bool from_head = taken % 2 == 0;
        const std::string_view next =
            characters[from_head ? taken / 2 : characters.size() - 1 - taken / 2];
        used += character_width(next, font);
        if (used > width) break;
        if (from_head) {
            head += next;
        } else {
            tail.insert(0, next);
        }
    }
    return head + "…" + tail;
}

std::vector<std::string> wrapped(std::string_view text, Font font, double width) {
    std::vector<std::string> lines;
    for (const std::string_view word : split(text, ' ')) {
        if (lines.empty() || text_width(fmt::format("{} {}", lines.back(), word), font) > width) {
            lines.emplace_back(word);
        } else {
            lines.back().append(" ").append(word);
        }
    }
    return lines;
}

std::vector<std::string> without_long_ending(std::vector<std::string> names) {
    constexpr std::size_t long_ending = 16;
    if (names.size() < 2) return names;
    std::string_view ending = names.front();
    for (const std::string& name : names) {
        while (!ending.empty() && (!name.ends_with(ending) || name == ending))
            ending.remove_prefix(1);
    }
    // Not from the middle of a word or number.
    const std::size_t cut =
        std::min({ending.size(), ending.find_first_of("._- "), ending.find("Aligned")});
    const std::size_t dropped = ending.size() - cut;
    if (dropped < long_ending) return names;
    for (std::string& name : names) name.resize(name.size() - dropped);
    return names;
}

std::string xml_text(std::string_view text) {
    std::string escaped;
    for (const std::string_view character : characters_of(text)) {
        if (character == "<") {
            escaped += "&lt;";
        } else if (character == ">") {
            escaped += "&gt;";
        } else if (character == "&") {
            escaped += "&amp;";
        } else {
            escaped += character;
        }
    }
    return escaped;
}

std::string with_commas(std::int64_t number) {
    std::string digits = std::to_string(number);
    for (auto at = std::ssize(digits) - 3; at > 0; at -= 3)
        digits.insert(static_cast<std::size_t>(at), ",");
    return digits;
}

std::string share_text(double share) {
    return std::isnan(share) ? "NA" : fmt::format("{:.2f}", share);
}

std::string q_text(double q_value) {
    return q_value < 0.001 ? fmt::format("q = {:.0e}", q_value)
                           : fmt::format("q = {:.2g}", q_value);
}

std::string count_text(double fragments) {
    const double tenths = std::max(1.0, std::round(10 * fragments));
    return fmt::format("{:.{}f}", tenths / 10, std::fmod(tenths, 10) == 0 ? 0 : 1);
}

}  // namespace mcsplicer
