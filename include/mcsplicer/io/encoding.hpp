#pragma once

#include <string>
#include <string_view>

namespace mcsplicer {

// The length of the UTF-8 character that `text` starts with, or 0 if it is malformed.
std::size_t utf8_character_length(std::string_view text);

bool is_ascii(std::string_view text);

// Valid UTF-8 comes back unchanged. Anything else is read as Windows-1252, as Excel writes it.
std::string as_utf8(std::string_view text);

// Why `as_utf8` cannot give the letters that were meant, and what to do; empty if nothing shows
// that it cannot.
std::string_view garbling_in(std::string_view text);

// Turns UTF-16 into UTF-8, in pieces that may be cut anywhere. Half a surrogate pair gives U+FFFD.
class Utf16Decoder {
public:
    explicit Utf16Decoder(bool big_endian) : big_endian_(big_endian) {}

    void append(std::string& out, std::string_view bytes);
    [[nodiscard]] bool inside_character() const { return first_byte_ >= 0 || high_half_ != 0; }

private:
    bool big_endian_;
    int first_byte_ = -1;
    char32_t high_half_ = 0;
};

}  // namespace mcsplicer
