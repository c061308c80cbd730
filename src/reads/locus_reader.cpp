#include "mcsplicer/reads/locus_reader.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

bool lands_in(const Alignment& record, Interval territory) {
    bool lands = false;
    for_each_block(record.span, record.introns,
                   [&](Interval block) { lands = lands || block.overlaps(territory); });
    return lands;
}

bool names_transcripts(const std::vector<std::string>& header, const LocusMap& map) {
    const auto unversioned = [](std::string_view id) {
        return id.substr(0, id.find_first_of(".|"));
    };
    std::unordered_set<std::string_view> names;
    for (const std::string& name : header) names.insert(unversioned(name));
    for (const Locus& locus : map.loci) {
        for (const Gene& gene : locus.genes) {
            for (const Transcript& transcript : gene.transcripts) {
                if (names.contains(unversioned(transcript.id))) return true;
            }
        }
    }
    return false;
}

[[noreturn]] void refuse_contigs(const AlignmentFile& file, const LocusMap& map) {
    if (file.contigs().empty()) {
        throw DataError(fmt::format(
            "{}: the header lists no contigs; align the reads to the genome, and keep the header "
            "(`samtools view -h`)",
            file.path()));
    }
    throw DataError(fmt::format(
        "{}: no contig in common with the annotation: the alignments have {}, the annotation has "
        "{}; {}",
        file.path(), first_few(file.contigs()), first_few(map.contigs),
        names_transcripts(file.contigs(), map)
            ? "these reads were aligned to transcripts, so align them to the genome"
            : "use the annotation of the genome that the reads were aligned to, or if only the "
              "names differ, rename its contigs: `gffread -m OLD_AND_NEW_NAMES.txt ANNOTATION`"));
}

}  // namespace

LocusReader::LocusReader(Lanes lanes, const LocusMap& map, const ReadOptions& options)
    : lanes_(std::move(lanes)),
      map_(&map),
      options_(options),
      contig_read_(map.contigs.size()),
      wanted_(map.loci.size(), true),
      due_(map.loci.size(), true) {
    ContigMatch match =
        match_contigs(file().contigs(), map.contigs, file().contig_aliases(), map.contig_aliases);
    annotation_contig_ = std::move(match.annotation_contig);
    contigs_ = {first_few(file().contigs()), match.renamed, 0};
    std::vector<bool> listed(map.contigs.size());
    for (const int contig : annotation_contig_) {
        if (contig >= 0) listed[static_cast<std::size_t>(contig)] = true;
    }
    for (std::size_t contig = 0; contig < listed.size(); ++contig) {
        if (!listed[contig])
            contigs_.loci_off_header += map.first_locus[contig + 1] - map.first_locus[contig];
    }
    if (contigs_.loci_off_header == map.loci.size()) refuse_contigs(file(), map);
}

void LocusReader::note(const Alignment& record, Fate fate) {
    ++tally_.by_fate[static_cast<std::size_t>(fate)];
    if (record.has(Alignment::duplicate)) ++tally_.duplicates;
}

LocusReader::OpenLocus& LocusReader::opened(std::size_t locus) {
    if (!open_.empty() && open_.begin()->first == locus) return open_.begin()->second;
    return open_.try_emplace(locus, map_->loci[locus], locus).first->second;
}

void LocusReader::collect(std::size_t locus, const Alignment& record, RecordWeight weight) {
    OpenLocus& open = opened(locus);
    if (weight.used > 0) open.used.add(record, lanes_.lane(), weight.used);
    if (weight.multimapped == 0) return;
    if (!open.multimapped) open.multimapped.emplace(map_->loci[locus], locus);
    open.multimapped->add(record, lanes_.lane(), weight.multimapped);
}

void LocusReader::close_before(std::size_t locus) {
    while (!open_.empty() && open_.begin()->first < locus) {
        due_[open_.begin()->first] = false;
        OpenLocus& open = open_.begin()->second;
        LocusReads& reads = closed_.emplace_back(open.used.finish());
        if (open.multimapped)
            reads.multimapped = std::make_shared<LocusReads>(open.multimapped->finish());
        open_.erase(open_.begin());
    }
}

void LocusReader::enter_contig(int contig) {
    close_before(map_->loci.size());
    contig_ = contig;
    current_ = contig_end_ = 0;
    const int annotated = annotation_contig_[static_cast<std::size_t>(contig)];
    if (annotated < 0) {
        contigs_.unannotated_with_reads.push_back(
            file().contigs()[static_cast<std::size_t>(contig)]);
        return;
    }
    const auto index = static_cast<std::size_t>(annotated);
    if (contig_read_[index]) {
        throw DataError(fmt::format(
            "{}: the reads of {} are in two places, as when lanes order their contigs differently "
            "or a header lists one twice; run `samtools view -h` into `samtools sort`",
            file().path(), map_->contigs[index]));
    }
    contig_read_[index] = true;
    current_ = map_->first_locus[index];
    contig_end_ = map_->first_locus[index + 1];
}

Fate LocusReader::deliver(const Alignment& record, RecordWeight weight) {
    if (record.contig != contig_) enter_contig(record.contig);
    if (contig_end_ == 0) return Fate::contig_not_annotated;
    const std::vector<Locus>& loci = map_->loci;
    while (current_ < contig_end_ && loci[current_].territory.end <= record.position) {
        close_before(++current_);
    }
    Fate fate = Fate::outside_genes;
    for (std::size_t i = current_; i < contig_end_ && loci[i].territory.start < record.span.end;
         ++i) {
        const bool near = loci[i].near.contains(record.span) || lands_in(record, loci[i].near);
        if (!near && !lands_in(record, loci[i].territory)) continue;
        if (due_[i]) collect(i, record, weight);
        if (near && fate != Fate::used) fate = wanted_[i] ? Fate::used : Fate::not_selected;
    }
    return fate;
}

// Most records are plain, and lie where the open locus alone can have them. Takes those the short
// way.
const Alignment* LocusReader::next_beyond_locus() {
    if (open_.empty() || open_.begin()->first != current_ || !due_[current_]) return lanes_.next();
    FragmentCollector& collector = open_.begin()->second.used;
    Interval own = map_->loci[current_].near;
    if (current_ + 1 < contig_end_)
        own.end = std::min(own.end, map_->loci[current_ + 1].territory.start);
    const Fate fate = wanted_[current_] ? Fate::used : Fate::not_selected;
    const Alignment* record = lanes_.next();
    for (; record != nullptr && record->contig == contig_ && own.contains(record->span) &&
           record->hits <= 1 && screen(*record, options_) == Fate::used;
         record = lanes_.next()) {
        collector.add(*record, lanes_.lane());
        note(*record, fate);
    }
    return record;
}

void LocusReader::stream_until_a_locus_closes() {
    while (closed_.empty()) {
        const Alignment* record = next_beyond_locus();
        if (record == nullptr) {
            streaming_ = false;
            close_before(map_->loci.size());
            return;
        }
        const Fate fate = screen(*record, options_);
        const RecordWeight weight = weigh(*record, fate, options_);
        const Fate place = weight.used + weight.multimapped > 0 ? deliver(*record, weight) : fate;
        if (!closed_.empty()) {
            paused_at_ = record->position;
            tally_before_pause_ = tally_;
        }
        note(*record, fate == Fate::used ? place : fate);
    }
}

// Whether a record that the index gives was met before: in the stream, or at an earlier locus.
bool LocusReader::is_tallied(const Alignment& record, std::size_t locus) const {
    const auto contig =
        static_cast<std::size_t>(annotation_contig_[static_cast<std::size_t>(record.contig)]);
    if (contig_read_[contig] && (record.contig != contig_ || record.position < paused_at_))
        return true;
    while (locus-- > map_->first_locus[contig] && map_->loci[locus].near.end > record.span.start) {
        if (wanted_[locus] && lands_in(record, map_->loci[locus].near)) return true;
    }
    return false;
}

void LocusReader::fetch(std::size_t locus) {
    const auto contig =
        std::ranges::upper_bound(map_->first_locus, locus) - 1 - map_->first_locus.begin();
    const Interval territory = map_->loci[locus].territory;
    for (std::size_t i = 0; i < annotation_contig_.size(); ++i) {
        if (annotation_contig_[i] != contig) continue;
        lanes_.seek(static_cast<int>(i), territory);
        while (const Alignment* record = lanes_.next()) {
            if (!lands_in(*record, territory)) continue;
            const Fate fate = screen(*record, options_);
            collect(locus, *record, weigh(*record, fate, options_));
            if (lands_in(*record, map_->loci[locus].near) && !is_tallied(*record, locus))
                note(*record, fate);
        }
    }
}

std::optional<LocusReads> LocusReader::next() {
    if (streaming_) stream_until_a_locus_closes();
    while (closed_.empty() && next_due_ < due_.size()) {
        const std::size_t locus = next_due_++;
        if (!due_[locus]) continue;
        opened(locus);
        if (indexed_) fetch(locus);
        close_before(locus + 1);
    }
    if (closed_.empty()) return std::nullopt;
    LocusReads reads = std::move(closed_.front());
    closed_.pop_front();
    return reads;
}

void LocusReader::narrow() {
    if (std::ranges::find(wanted_, false) == wanted_.end()) return;
    for (std::size_t i = 0; i < due_.size(); ++i) due_[i] = due_[i] && wanted_[i];
    std::erase_if(closed_, [&](const LocusReads& reads) { return !wanted_[reads.locus]; });
    indexed_ = streaming_ && lanes_.load_indexes();
    if (indexed_) {
        streaming_ = false;
        tally_ = tally_before_pause_;
    }
    std::erase_if(open_, [&](const auto& entry) { return indexed_ || !wanted_[entry.first]; });
}

}  // namespace mcsplicer
