#include "mcsplicer/io/fasta_reader.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {
namespace {

constexpr std::array<char, 256> plain_bases = [] {
    constexpr std::string_view letters = "ACGTUNRYSWKMBDHVX";
    constexpr std::string_view known = "ACGTT";
    std::array<char, 256> table{};
    for (std::size_t i = 0; i < letters.size(); ++i) {
        table[letters[i]] = table[letters[i] - 'A' + 'a'] = i < known.size() ? known[i] : 'N';
    }
    return table;
}();

}  // namespace

char plain_base(char letter) {
    return plain_bases[static_cast<unsigned char>(letter)];
}

FastaReader::FastaReader(const std::string& path, Letters letters)
    : lines_(path), letters_(letters) {
    std::string none;
    next_bases(none);
    if (!next_name_) {
        throw DataError(fmt::format("{}: holds no sequence; give a FASTA file that does", path));
    }
}

bool FastaReader::next_record() {
    for (std::string rest; next_bases(rest);) continue;
    if (!next_name_) return false;
    name_ = *std::exchange(next_name_, std::nullopt);
    return true;
}

bool FastaReader::next_bases(std::string& bases) {
    for (std::string_view line; !next_name_ && lines_.next(line);) {
        line = trimmed(line);
        if (line.empty() || line.starts_with(';') || line.starts_with('#')) continue;
        if (line.starts_with('>')) {
            line = trimmed(line.substr(1));
            if (line.empty()) lines_.fail("the record has no name; write one after the '>'");
            line = line.substr(0, line.find_first_of(" \t"));
            lines_.warn_if_garbled(line);
            next_name_ = as_utf8(line);
            break;
        }
        if (name_.empty()) lines_.fail("this is not FASTA, which starts with a line like '>name'");
        bases.clear();
        for (const char& letter : line) {
            if (const char base = plain_base(letter); base != 0) {
                bases += letters_ == Letters::plain ? base : letter;
            } else if (letter != ' ' && letter != '\t') {
                lines_.fail(fmt::format("'{}' is no base; give DNA or RNA, without gaps or numbers",
                                        as_utf8({&letter, 1})));
            }
        }
        return true;
    }
    return false;
}

}  // namespace mcsplicer
