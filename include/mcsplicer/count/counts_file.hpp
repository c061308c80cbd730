#pragma once

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/discovery/discovery.hpp"
#include "mcsplicer/io/bgzf_reader.hpp"
#include "mcsplicer/io/output_file.hpp"
#include "mcsplicer/reads/sample_facts.hpp"

namespace mcsplicer {

inline constexpr std::string_view counts_magic{"\x01mcsplicer counts\0", 18};
inline constexpr std::uint64_t counts_format_version = 2;

struct CountsHeader {
    std::uint64_t annotation = 0;  // its fingerprint
    std::string sample;            // empty unless one was named
    SampleFacts facts;
    DiscoveryOptions discovery;
    std::size_t loci = 0;  // the head's first
    std::uint64_t version = counts_format_version;
};

// Of the genes' ids and structure: the same however the file was ordered or compressed.
std::uint64_t fingerprint(const Annotation& annotation);

// The header, then `header.loci` encoded loci. The file must be bgzipped.
void write_counts_header(OutputFile& file, const CountsHeader& header);
void write_counts_locus(OutputFile& file, std::string_view encoded);

// Throws DataError for a file that is no counts file, is of a later version, or is damaged.
class CountsReader {
public:
    explicit CountsReader(InputFile input);

    [[nodiscard]] const std::string& path() const { return file_.path(); }
    [[nodiscard]] const CountsHeader& header() const { return header_; }
    std::optional<std::string> next_locus();

    [[noreturn]] void fail_damaged() const;

private:
    std::string read_frame();

    BgzfReader file_;
    CountsHeader header_;
    std::size_t loci_read_ = 0;
};

}  // namespace mcsplicer
