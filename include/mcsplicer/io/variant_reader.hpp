#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/core/interval.hpp"

namespace mcsplicer {

struct VariantRecord {
    std::string contig;
    Position start = 0;  // of `ref`
    std::string id;      // empty where there is none
    std::string ref;     // A, C, G, T and N
    // As `ref`. Alleles that spell no bases, such as <DEL>, * and breakends, are only counted.
    std::vector<std::string> alts;
    int symbolic_alts = 0;
};

// Streams the sites of a VCF or BCF file, told from the content. Genotypes and filters are not
// read, and a VCF needs no header. Throws DataError for a malformed or cut-off file.
class VariantReader {
public:
    explicit VariantReader(const std::string& path);
    ~VariantReader();
    VariantReader(const VariantReader&) = delete;
    VariantReader& operator=(const VariantReader&) = delete;

    // False at the end.
    bool next(VariantRecord& record);

    // Throws DataError that names the current line of a VCF, or record of a BCF.
    [[noreturn]] void fail(std::string_view problem) const;

private:
    bool next_line(VariantRecord& record);
    bool next_binary(VariantRecord& record);
    void take_alleles(VariantRecord& record, const std::vector<std::string_view>& alleles) const;

    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace mcsplicer
