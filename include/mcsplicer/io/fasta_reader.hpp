#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mcsplicer/io/line_reader.hpp"

namespace mcsplicer {

// A, C, G or T for those and U, in either case; N for IUPAC's other codes and X; else 0.
char plain_base(char letter);

// Streams FASTA from whatever LineReader reads, a line at a time, so that no record is held whole.
// Throws DataError for a file of another kind, and for a letter that is no base.
//
//     while (fasta.next_record())
//         for (std::string bases; fasta.next_bases(bases);) use(fasta.name(), bases);
class FastaReader {
public:
    enum class Letters : bool { plain, as_written };

    explicit FastaReader(const std::string& path, Letters letters = Letters::plain);

    // Passes over what is left of this record. False at the end.
    bool next_record();
    // The header's first word.
    [[nodiscard]] const std::string& name() const { return name_; }

    // The record's next line. False at the record's end.
    bool next_bases(std::string& bases);

private:
    LineReader lines_;
    Letters letters_;
    std::string name_;
    std::optional<std::string> next_name_;
};

}  // namespace mcsplicer
