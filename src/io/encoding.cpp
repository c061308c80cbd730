#include "mcsplicer/io/encoding.hpp"

#include <algorithm>
#include <array>

namespace mcsplicer {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

// Bytes 0x80 to 0x9F; all others are their own code point.
constexpr std::array<char16_t, 32> windows_1252 = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

void append_code_point(std::string& out, char32_t point) {
    if (point < 0x80) {
        out += static_cast<char>(point);
        return;
    }
    unsigned following = 1;
    if (point >= 0x800) following = point >= 0x10000 ? 3 : 2;
    out += static_cast<char>((0xFF80U >> following) | (point >> (6 * following)));
    while (following-- > 0) out += static_cast<char>(0x80U | ((point >> (6 * following)) & 0x3FU));
}

bool is_utf8(std::string_view text) {
    while (!text.empty()) {
        const std::size_t length = utf8_character_length(text);
        if (length == 0) return false;
        text.remove_prefix(length);
    }
    return true;
}

bool is_ascii_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_high_byte(char c) {
    return static_cast<unsigned char>(c) >= 0x80;
}

// A word is a run of ASCII letters and high bytes. Other alphabets make whole words of the latter,
// and the code pages of Central Europe and the Mac have letters where this one has signs.
bool is_western_word(std::string_view word) {
    constexpr std::string_view unused = "\x81\x83\x8D\x8F\x90\x9D";
    constexpr std::string_view never_inside =
        "\x82\x84\x86\x87\x88\x89\x8A\x8C\x8E\x98\x9F\xA1\xA2\xA3\xA4\xA5\xA6\xA8\xAC\xAF\xB3\xB6"
        "\xB8\xB9\xBC\xBD\xBE\xBF";
    constexpr int longest_run = 3;  // Icelandic has words with three accented letters in a row
    int run = 0;
    for (std::size_t i = 0; i < word.size(); ++i) {
        const bool inside = i > 0 && i + 1 < word.size() && word[i - 1] >= 'a' &&
                            word[i - 1] <= 'z' && is_ascii_letter(word[i + 1]);
        run = is_high_byte(word[i]) && word[i] != '\xA0' ? run + 1 : 0;
        if (run > longest_run || unused.find(word[i]) != std::string_view::npos ||
            (inside && never_inside.find(word[i]) != std::string_view::npos))
            return false;
    }
    const auto accented = [](char c) { return static_cast<unsigned char>(c) >= 0xC0; };
    return word.size() < 2 || !std::ranges::all_of(word, accented);
}

bool is_western(std::string_view text) {
    while (!text.empty()) {
        std::size_t size = 0;
        while (size < text.size() && (is_ascii_letter(text[size]) || is_high_byte(text[size])))
            ++size;
        if (!is_western_word(text.substr(0, size))) return false;
        text.remove_prefix(std::min(size + 1, text.size()));
    }
    return true;
}

// UTF-8 that was read as Windows-1252 and saved again has a letter such as Ã before a sign such as
// ©.
bool is_encoded_twice(std::string_view text) {
    for (const std::string_view lead : {"\u00C2", "\u00C3", "\u00CE", "\u00D0"}) {
        for (std::size_t at = text.find(lead); at != std::string_view::npos;
             at = text.find(lead, at + 1)) {
            if (text.substr(at + lead.size()).starts_with('\xC2')) return true;
        }
    }
    return false;
}

}  // namespace

bool is_ascii(std::string_view text) {
    unsigned char bits = 0;
    for (const char c : text) bits |= static_cast<unsigned char>(c);
    return bits < 0x80;
}

std::string_view garbling_in(std::string_view text) {
    if (is_ascii(text)) return {};
    if (!is_utf8(text)) {
        return is_western(text) ? ""
                                : "its text is in a code page that is not Western, so names come "
                                  "out garbled; save the file as UTF-8";
    }
    if (text.find("\uFFFD") == std::string_view::npos && !is_encoded_twice(text)) return {};
    return "its text is garbled, as by opening it in the wrong encoding; save the original as "
           "UTF-8";
}

std::size_t utf8_character_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    std::size_t length = 2;
    if (lead >= 0xE0) length = lead >= 0xF0 ? 4 : 3;
    if (text.size() < length) return 0;
    char32_t point = lead & (0x7FU >> length);
    for (const char c : text.substr(1, length - 1)) {
        const auto byte = static_cast<unsigned char>(c);
        if ((byte & 0xC0U) != 0x80) return 0;
        point = (point << 6U) | (byte & 0x3FU);
    }
    constexpr std::array<char32_t, 5> smallest = {0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = point >= 0xD800 && point < 0xE000;
    return point >= smallest[length] && point <= 0x10FFFF && !surrogate ? length : 0;
}

std::string as_utf8(std::string_view text) {
    if (is_utf8(text)) return std::string(text);
    std::string result;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        append_code_point(result, byte >= 0x80 && byte < 0xA0 ? windows_1252[byte - 0x80] : byte);
    }
    return result;
}

void Utf16Decoder::append(std::string& out, std::string_view bytes) {
    for (const char c : bytes) {
        const int byte = static_cast<unsigned char>(c);
        if (first_byte_ < 0) {
            first_byte_ = byte;
            continue;
        }
        const auto unit = static_cast<char32_t>(big_endian_ ? first_byte_ * 256 + byte
                                                            : byte * 256 + first_byte_);
        first_byte_ = -1;
        const bool high = unit >= 0xD800 && unit < 0xDC00;
        const bool low = unit >= 0xDC00 && unit < 0xE000;
        if (low && high_half_ != 0) {
            append_code_point(out, 0x10000 + ((high_half_ - 0xD800) << 10U) + (unit - 0xDC00));
        } else {
            if (high_half_ != 0 || low) append_code_point(out, replacement_character);
            if (!high && !low) append_code_point(out, unit);
        }
        high_half_ = high ? unit : 0;
    }
}

}  // namespace mcsplicer
