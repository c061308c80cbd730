#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/interval.hpp"
#include "mcsplicer/core/strand.hpp"
#include "mcsplicer/io/indexed_fasta.hpp"

namespace mcsplicer {

// Of A, C, G, T and N.
std::string reverse_complement(std::string bases);

// A genome's bases, read from its FASTA file as they are asked for. Any thread may ask.
class Genome {
public:
    // `contigs` are the caller's names, which match the file's as match_contigs says. The file's
    // own names work too. Throws DataError for a bad file, or one with none of the `contigs`.
    Genome(const std::string& path, const std::vector<std::string>& contigs,
           const ContigAliases& aliases = {});

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::vector<std::string> contigs_in_file() const;

    // Nothing for a contig that the file lacks.
    [[nodiscard]] std::optional<Position> length(std::string_view contig) const;

    // Always `span.length()` of A, C, G, T and N, with N past the contig's edges and on a contig
    // that the file lacks. On the minus strand they are the reverse complement. Throws DataError
    // for a damaged file.
    [[nodiscard]] std::string fetch(std::string_view contig, Interval span,
                                    Strand strand = Strand::plus) const;

private:
    std::string path_;
    mutable std::mutex mutex_;
    mutable IndexedFasta fasta_;
    std::map<std::string, const IndexedFasta::Record*, std::less<>> records_;
};

}  // namespace mcsplicer
