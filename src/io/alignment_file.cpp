#include "mcsplicer/io/alignment_file.hpp"

#include <fmt/format.h>
#include <htslib/bgzf.h>
#include <htslib/cram.h>
#include <htslib/hfile.h>
#include <htslib/sam.h>

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <utility>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/bam_record.hpp"
#include "mcsplicer/io/hts_pointer.hpp"
#include "mcsplicer/io/record_cache.hpp"
#include "mcsplicer/io/sam_reader.hpp"

namespace mcsplicer {
namespace {

// What is wrong with giving this content as alignments; empty if nothing is.
std::string_view format_problem(const htsFormat& format) {
    if (format.compression != no_compression && format.compression != gzip &&
        format.compression != bgzf && format.format != cram) {
        return "the file is compressed in a way that cannot be read; decompress it first";
    }
    switch (format.format) {
        case bam:
        case cram:
        case sam:
        case text_format:
            return "";
        case fastq_format:
        case fasta_format:
            return "the file is FASTQ or FASTA, not alignments; align the reads first, as in "
                   "`hisat2 -x INDEX -U reads.fq | samtools sort -o sample.bam`";
        case empty_format:
            return "the file is empty, cut off or corrupt; make it again";
        case bai:
        case crai:
        case csi:
            return "the file is an index; give the alignments that it belongs to";
        default:
            return not_alignments;
    }
}

// Copying a folder can leave an index a little older than its file.
bool is_current(const std::filesystem::path& index, const std::filesystem::path& file) {
    std::error_code problem;
    const auto written = std::filesystem::last_write_time(file, problem);
    return std::filesystem::last_write_time(index, problem) + std::chrono::minutes(1) >= written;
}

}  // namespace

struct AlignmentFile::State {
    std::string path;
    std::int64_t size = -1;
    hFILE* raw = nullptr;
    bool threaded = false;
    bool lacks_bases = false;
    Decoding decoding;
    std::optional<Reference> reference;
    std::optional<SamReader> text;  // in place of `file`
    HtsPointer<htsFile, hts_close> file;
    BGZF* blocks = nullptr;  // a BAM file's
    HtsPointer<sam_hdr_t, sam_hdr_destroy> header;
    HtsPointer<bam1_t, bam_destroy1> record{bam_init1()};
    HtsPointer<hts_idx_t, hts_idx_destroy> index;
    HtsPointer<hts_itr_t, hts_itr_destroy> region;
    std::unique_ptr<RecordCache::Replay> replay;  // in place of the file's own records
    std::unique_ptr<RecordCache::Recording> recording;
    std::vector<std::string> contigs;
    std::vector<Position> contig_lengths;
    std::vector<std::string> contig_aliases;

    std::uint64_t records = 0;
    int contig = -1;
    Position position = -1;
    std::vector<bool> contig_seen;

    [[noreturn]] void fail(std::string_view problem) const {
        throw DataError(fmt::format("{}: {}", path, problem));
    }

    [[noreturn]] void fail_cut_off() const {
        fail("the file is cut off: its end-of-file marker is missing; copy or make it again");
    }

    [[noreturn]] void fail_damaged() const {
        if (reference) {
            fail(fmt::format(
                "the file is corrupt, or {} is not the genome that it was written with{}; give "
                "that one as --genome",
                reference->label,
                reference->lacking.empty() ? ""
                                           : " (it lacks " + first_few(reference->lacking) + ")"));
        }
        if (region) {
            fail("the file is corrupt, or its index is another file's; run `samtools index` again");
        }
        throw DataError(
            fmt::format("{}, record {}: the file is cut off or corrupt; copy or make it again",
                        path, records + 1));
    }

    [[noreturn]] void fail_unsorted(const Alignment& late) const {
        throw DataError(fmt::format(
            "{}, {}: not sorted by coordinate ({}:{} comes after {}:{}); run `samtools sort -o "
            "sorted.bam {}`",
            path,
            text ? fmt::format("line {}", text->line_number()) : fmt::format("record {}", records),
            contigs[static_cast<std::size_t>(late.contig)], late.position + 1,
            contigs[static_cast<std::size_t>(contig)], position + 1, size < 0 ? "FILE" : path));
    }

    void open_binary(InputFile input, const htsFormat& format) {
        // Without this, htslib would ask the internet for a CRAM's reference.
        static const int offline = setenv("REF_PATH", "/nonexistent", 1);
        static_cast<void>(offline);

        file.reset(hts_hopen(input.handle(), "alignments", "r"));
        if (!file) fail("the header is cut off or corrupt; copy or make the file again");
        input.release();
        if (hts_check_EOF(file.get()) == 0) fail_cut_off();
        if (format.format != cram) blocks = file->fp.bgzf;
        header.reset(sam_hdr_read(file.get()));
        if (!header) fail("the header is cut off or corrupt; copy or make the file again");
        contigs.assign(header->target_name, header->target_name + header->n_targets);
        for (int i = 0; i < header->n_targets; ++i)
            contig_lengths.push_back(sam_hdr_tid2len(header.get(), i));
        if (const char* lines = sam_hdr_str(header.get()))
            contig_aliases = aliases_in_header(lines, contigs);
    }

    void choose_cram_fields(const AlignmentFile& self) {
        lacks_bases = !decoding.reference;
        hts_set_opt(file.get(), CRAM_OPT_REQUIRED_FIELDS,
                    SAM_QNAME | SAM_FLAG | SAM_RNAME | SAM_POS | SAM_MAPQ | SAM_CIGAR | SAM_RNEXT |
                        SAM_PNEXT | SAM_AUX | (lacks_bases ? 0 : SAM_SEQ));
        hts_set_opt(file.get(), CRAM_OPT_DECODE_MD, 0);
        if (lacks_bases) return;
        reference = decoding.reference(self);
        // htslib would look for these wherever the header's UR field points, even at a URL.
        for (const std::string& name : reference->lacking)
            sam_hdr_remove_tag_id(cram_fd_get_header(file->fp.cram), "SQ", "SN", name.c_str(),
                                  "UR");
        if (hts_set_fai_filename(file.get(), reference->fasta.c_str()) != 0) fail_damaged();
    }

    void start_threads() {
        // Only a regular file's end has been checked, and threads would hide a pipe's.
        if (decoding.threads > 0 && size >= 0)
            threaded = hts_set_threads(file.get(), decoding.threads) == 0;
    }

    // All but the last record of each block; htslib reads that one, and the next block.
    bool read_in_place(Alignment& alignment) const {
        if (blocks == nullptr || region || blocks->block_offset >= blocks->block_length)
            return false;
        const std::span block(static_cast<const std::uint8_t*>(blocks->uncompressed_block),
                              static_cast<std::size_t>(blocks->block_length));
        const auto used = static_cast<int>(
            unpack_in_place(block.subspan(static_cast<std::size_t>(blocks->block_offset)),
                            header->n_targets, alignment, decoding.short_gaps));
        blocks->block_offset += used;
        blocks->uncompressed_address += used;
        return used > 0;
    }

    bool read_record() {
        if (text) return text->next(*record);
        if (!file) return false;
        const int status = region ? sam_itr_next(file.get(), region.get(), record.get())
                                  : sam_read1(file.get(), header.get(), record.get());
        if (status >= 0) return true;
        if (status < -1 || (blocks != nullptr && blocks->errcode != 0)) fail_damaged();
        if (!region) check_end();
        return false;
    }

    void check_order(const Alignment& next) {
        if (next.contig < 0 || next.has(Alignment::unmapped)) return;
        if (next.contig != contig) {
            const auto at = static_cast<std::size_t>(next.contig);
            if (contig_seen.at(at)) fail_unsorted(next);
            contig_seen[at] = true;
            contig = next.contig;
        } else if (next.position < position) {
            fail_unsorted(next);
        }
        position = next.position;
    }

    // With threads, or through a pipe, htslib takes a damaged file's end for a clean one.
    void check_end() {
        const bool unmarked = blocks == nullptr ? cram_eof(file->fp.cram) == 2
                                                : hts_get_format(file.get())->compression == bgzf &&
                                                      blocks->no_eof_block != 0;
        raw = nullptr;
        blocks = nullptr;
        if (hts_close(file.release()) != 0) fail_damaged();
        if (unmarked) fail_cut_off();
    }
};

AlignmentFile::AlignmentFile(InputFile input, const Decoding& decoding)
    : state_(std::make_unique<State>()) {
    State& s = *state_;
    s.decoding = decoding;
    s.path = input.path();
    s.size = input.size();
    s.raw = input.handle();
    if (decoding.cache != nullptr) {
        s.replay = decoding.cache->replay(s.path);
        if (!s.replay) s.recording = decoding.cache->record(s.path);
    }
    htsFormat format{};
    if (hts_detect_format(input.handle(), &format) != 0) s.fail("cannot read it");
    if (input.has_byte_order_mark()) format.format = sam;
    if (const auto problem = format_problem(format); !problem.empty()) s.fail(problem);
    if (format.format == bam || format.format == cram) {
        s.open_binary(std::move(input), format);
        if (format.format == cram) s.choose_cram_fields(*this);
        if (!s.replay) s.start_threads();
    } else {
        s.contigs = s.text.emplace(std::move(input)).contigs();
        s.contig_lengths = s.text->contig_lengths();
        s.contig_aliases = aliases_in_header(s.text->alias_lines(), s.contigs);
    }
    s.contig_seen.resize(s.contigs.size());
}

AlignmentFile::~AlignmentFile() = default;

const std::string& AlignmentFile::path() const {
    return state_->path;
}

const std::vector<std::string>& AlignmentFile::contigs() const {
    return state_->contigs;
}

const std::vector<Position>& AlignmentFile::contig_lengths() const {
    return state_->contig_lengths;
}

const std::vector<std::string>& AlignmentFile::contig_aliases() const {
    return state_->contig_aliases;
}

bool AlignmentFile::lacks_bases() const {
    return state_->lacks_bases;
}

bool AlignmentFile::next(Alignment& alignment) {
    State& s = *state_;
    if (s.replay) return s.replay->next(alignment);
    if (!s.read_in_place(alignment)) {
        if (!s.read_record()) {
            if (s.recording) std::exchange(s.recording, nullptr)->finish();
            return false;
        }
        unpack(*s.record, alignment, s.decoding.short_gaps);
    }
    ++s.records;
    if (!s.region) s.check_order(alignment);
    if (s.recording && !s.recording->add(alignment)) s.recording.reset();
    return true;
}

bool AlignmentFile::load_index() {
    State& s = *state_;
    std::error_code problem;
    if (!s.file || s.size < 0 || !std::filesystem::is_regular_file(s.path, problem)) return false;
    const std::filesystem::path file = std::filesystem::absolute(s.path);
    if (const auto own = s.decoding.indexes.find(s.path); own != s.decoding.indexes.end()) {
        s.index.reset(sam_index_load3(s.file.get(), file.c_str(),
                                      std::filesystem::absolute(own->second).c_str(),
                                      HTS_IDX_SILENT_FAIL));
        return s.index != nullptr;
    }
    const bool is_cram = s.blocks == nullptr;
    for (const std::string ending : {".csi", ".bai", ".crai"}) {
        if ((ending == ".crai") != is_cram) continue;
        for (const auto& name : {std::filesystem::path(file) += ending,
                                 std::filesystem::path(file).replace_extension(ending)}) {
            if (s.index || !std::filesystem::is_regular_file(name, problem)) continue;
            if (!is_current(name, file)) {
                log::warn(
                    fmt::format("{} is older than its file, so the whole file is read; run "
                                "`samtools index` again",
                                name.string()));
                continue;
            }
            s.index.reset(
                sam_index_load3(s.file.get(), file.c_str(), name.c_str(), HTS_IDX_SILENT_FAIL));
        }
    }
    return s.index != nullptr;
}

void AlignmentFile::seek(int contig, Interval region) {
    State& s = *state_;
    s.replay.reset();
    s.recording.reset();
    s.region.reset(sam_itr_queryi(s.index.get(), contig, region.start, region.end));
    if (!s.region) s.fail("its index does not fit it; run `samtools index` again");
}

double AlignmentFile::progress() const {
    const State& s = *state_;
    if (s.replay) return s.replay->progress();
    if (s.size <= 0) return -1;
    if (s.raw == nullptr) return 1;
    // The handle itself belongs to htslib's reading thread, where there is one.
    if (s.threaded && s.blocks == nullptr) return -1;
    const std::int64_t offset = s.blocks != nullptr ? s.blocks->block_address : htell(s.raw);
    return static_cast<double>(offset) / static_cast<double>(s.size);
}

}  // namespace mcsplicer
