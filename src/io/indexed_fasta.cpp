#include "mcsplicer/io/indexed_fasta.hpp"

#include <fmt/format.h>
#include <htslib/bgzf.h>
#include <htslib/faidx.h>
#include <htslib/hts.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <unordered_set>
#include <utility>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/fasta_reader.hpp"
#include "mcsplicer/io/hts_pointer.hpp"

namespace mcsplicer {
namespace {

using FaiLine = IndexedFasta::Record;

// htslib gives neither offsets nor lengths past 2^31.
std::vector<FaiLine> read_fai(const std::string& path) {
    std::vector<FaiLine> lines;
    std::ifstream file(path);
    for (FaiLine line;
         file >> line.name >> line.length >> line.offset >> line.line_bases >> line.line_bytes;) {
        constexpr Position largest = Position{1} << 50U;
        if (std::min({line.length, line.offset, line.line_bases}) < 1 ||
            std::max(line.length, line.offset) > largest || line.line_bytes < line.line_bases ||
            line.line_bytes - line.line_bases > 2) {
            return {};
        }
        lines.push_back(line);
    }
    return lines;
}

using BgzfPointer = HtsPointer<BGZF, bgzf_close>;

// Nothing unless it is FASTA, plain or bgzipped and whole.
BgzfPointer open_seekable_fasta(const std::string& path) {
    BgzfPointer file(bgzf_open(path.c_str(), "r"));
    if (!file) return nullptr;
    const int compression = bgzf_compression(file.get());
    const bool seekable =
        compression == no_compression || (compression == bgzf && bgzf_check_EOF(file.get()) == 1);
    return seekable && bgzf_getc(file.get()) == '>' ? std::move(file) : nullptr;
}

std::string bytes_at(BGZF* file, Position offset, Position size) {
    std::string bytes(static_cast<std::size_t>(size), '\0');
    if (bgzf_useek(file, offset, SEEK_SET) < 0) return {};
    bytes.resize(std::max<ssize_t>(0, bgzf_read(file, bytes.data(), bytes.size())));
    return bytes;
}

// htslib believes any index. But an edit that moves a base also moves the last record or its end.
bool index_fits_file(const std::string& fasta, const std::string& gzi, const FaiLine& last) {
    const BgzfPointer file = open_seekable_fasta(fasta);
    if (!file || (bgzf_compression(file.get()) == bgzf &&
                  bgzf_index_load(file.get(), gzi.c_str(), nullptr) < 0)) {
        return false;
    }
    constexpr Position longest_header = 1 << 16;
    const Position before = std::min(last.offset, longest_header);
    std::string head = '\n' + bytes_at(file.get(), last.offset - before, before + 1);
    if (std::ssize(head) != before + 2 || plain_base(head.back()) == 0) return false;
    head.pop_back();
    const std::string header = head.substr(head.rfind('\n', head.size() - 2) + 1);
    if (!header.ends_with('\n') ||
        header.substr(0, header.find_first_of(" \t\r\n")) != '>' + last.name) {
        return false;
    }
    const Position base = last.length - 1;
    const std::string tail = bytes_at(
        file.get(), last.offset + base / last.line_bases * last.line_bytes + base % last.line_bases,
        longest_header);
    return !tail.empty() && plain_base(tail.front()) != 0 && trimmed(tail).size() == 1;
}

// With each record on one line. A CRAM file's checksums cover the ambiguity codes, so those stay.
void copy_fasta(const std::string& path, TemporaryFile& copy) {
    constexpr std::size_t chunk_bytes = std::size_t{1} << 20U;
    std::unordered_set<std::string> names;
    std::string text;
    std::string bases;
    for (FastaReader fasta(path, FastaReader::Letters::as_written); fasta.next_record();) {
        if (!names.insert(fasta.name()).second || !fasta.next_bases(bases)) continue;
        text += fmt::format(">{}\n", fasta.name());
        do {
            text += bases;
            if (text.size() > chunk_bytes) copy.append(std::exchange(text, {}));
        } while (fasta.next_bases(bases));
        text += '\n';
    }
    copy.append(text);
}

}  // namespace

void IndexedFasta::Close::operator()(faidx_t* index) const {
    fai_destroy(index);
}

IndexedFasta::IndexedFasta(const std::string& path) : path_(path) {
    hts_set_log_level(HTS_LOG_OFF);
    std::error_code missing;
    if (path != "-" && std::filesystem::is_regular_file(path, missing)) {
        // htslib would take a relative name with a colon for a URL.
        const std::string local = std::filesystem::absolute(path).string();
        if (load(local, local + ".fai", local + ".gzi")) return;
        log::detail(fmt::format("{}: no index fits it, so it is read through once", path));
        if (index_and_load(local)) return;
    }
    copy_fasta(path, copy_.emplace());
    if (!index_and_load(copy_->path())) {
        throw DataError(fmt::format(
            "{}: cannot index it; check that it holds bases, and that TMPDIR has room", path));
    }
    log::info(
        fmt::format("{} had to be copied; bgzip or plain FASTA with even lines is faster", path));
}

bool IndexedFasta::load(const std::string& fasta, const std::string& fai, const std::string& gzi) {
    std::vector<FaiLine> lines = read_fai(fai);
    if (lines.empty() || !index_fits_file(fasta, gzi, lines.back())) return false;
    index_.reset(fai_load3(fasta.c_str(), fai.c_str(), gzi.c_str(), 0));
    if (!index_) return false;
    // Threads that read at different places would otherwise inflate a block for every few bases.
    constexpr int cache_bytes = 8 << 20;
    fai_set_cache_size(index_.get(), cache_bytes);
    records_ = std::move(lines);
    file_ = fasta;
    block_index_ = gzi;
    return true;
}

bool IndexedFasta::index_and_load(const std::string& fasta) {
    if (!open_seekable_fasta(fasta)) return false;
    const TemporaryFile fai;
    const TemporaryFile& gzi = new_block_index_.emplace();
    return fai_build3(fasta.c_str(), fai.path().c_str(), gzi.path().c_str()) == 0 &&
           load(fasta, fai.path(), gzi.path());
}

std::string IndexedFasta::read(const Record& record, Interval span) {
    hts_pos_t length = 0;
    const HtsPointer<char, std::free> letters(
        faidx_fetch_seq64(index_.get(), record.name.c_str(), span.start, span.end - 1, &length));
    std::string bases;
    if (letters) bases.assign(letters.get(), static_cast<std::size_t>(length));
    for (char& base : bases) base = plain_base(base);
    if (std::ssize(bases) != span.length() || bases.find('\0') != std::string::npos) {
        throw DataError(
            fmt::format("{}: {}:{}-{} is damaged, or is not all bases; check the file, and make "
                        "its index again",
                        path_, record.name, span.start + 1, span.end));
    }
    return bases;
}

}  // namespace mcsplicer
