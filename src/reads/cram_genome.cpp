#include "mcsplicer/reads/cram_genome.hpp"

#include <fmt/format.h>
#include <htslib/hts.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/signal_cleanup.hpp"

namespace mcsplicer {

CramGenome::CramGenome(std::string path) : path_(std::move(path)) {
    if (path_ != "-" && access(path_.c_str(), R_OK) != 0) {
        throw DataError(fmt::format("{}: cannot open it: {}; check --genome", path_,
                                    std::generic_category().message(errno)));
    }
}

CramGenome::~CramGenome() {
    for (const std::string& name : made_) {
        unlink(name.c_str());
        cancel_remove_on_signal(name);
    }
}

// Even when it is given an index, htslib makes NAME.fai unless that exists, and wants NAME.gzi.
void CramGenome::make_links(const IndexedFasta& fasta) {
    const std::string folder = std::filesystem::absolute(temporary_folder()).string();
    const auto record = [&](const std::string& name, bool made) {
        if (!made) {
            throw DataError(
                fmt::format("{}: cannot make a temporary link: {}; point TMPDIR elsewhere", folder,
                            std::generic_category().message(errno)));
        }
        remove_on_signal(made_.emplace_back(name));
    };
    constexpr int ending_size = 4;
    std::string index = folder + "/mcsplicer.XXXXXX.fai";
    const int descriptor = mkstemps(index.data(), ending_size);
    record(index, descriptor >= 0);
    close(descriptor);
    const std::string name = index.substr(0, index.size() - ending_size);
    record(name, symlink(fasta.file().c_str(), name.c_str()) == 0);
    const std::string blocks = name + ".gzi";
    record(blocks, symlink(fasta.block_index().c_str(), blocks.c_str()) == 0);
    linked_fasta_ = name;
}

Reference CramGenome::reference_for(const AlignmentFile& file) {
    const std::scoped_lock lock(mutex_);
    if (!fasta_) make_links(fasta_.emplace(path_));
    const std::vector<IndexedFasta::Record>& records = fasta_->records();
    std::vector<std::string> own(records.size());
    std::ranges::transform(records, own.begin(), &IndexedFasta::Record::name);
    const std::vector<std::string>& contigs = file.contigs();
    const std::vector<int> match =
        match_contigs(contigs, own, file.contig_aliases()).annotation_contig;

    constexpr std::string_view advice = "give --genome the one that the file was written with";
    Reference reference{.label = path_};
    std::string index;
    for (std::size_t i = 0; i < contigs.size(); ++i) {
        if (match[i] < 0) {
            reference.lacking.push_back(contigs[i]);
            continue;
        }
        const IndexedFasta::Record& record = records[static_cast<std::size_t>(match[i])];
        if (record.length != file.contig_lengths()[i]) {
            throw DataError(fmt::format(
                "{}: its contig {} has {} bases, but {} in {}, which is another genome; {}",
                file.path(), contigs[i], file.contig_lengths()[i], record.length, path_, advice));
        }
        index += fmt::format("{}\t{}\t{}\t{}\t{}\n", contigs[i], record.length, record.offset,
                             record.line_bases, record.line_bytes);
    }
    if (index.empty() && !contigs.empty()) {
        throw DataError(fmt::format("{}: its contigs are {}, but {} has {}; {}", file.path(),
                                    first_few(contigs), path_, first_few(own), advice));
    }
    const auto [entry, is_new] = indexes_.try_emplace(index);
    if (is_new) entry->second.append(index);
    reference.fasta = linked_fasta_ + HTS_IDX_DELIM + entry->second.path();
    return reference;
}

}  // namespace mcsplicer
