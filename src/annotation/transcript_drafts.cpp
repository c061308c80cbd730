#include "mcsplicer/annotation/transcript_drafts.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "mcsplicer/annotation/marks.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {
namespace {

using NameIndex = NameTable::Index;

// Numbers the distinct rows of a few small integers, from 1.
template <std::size_t width>
class KeyTable {
public:
    using Key = std::array<NameIndex, width>;
    NameIndex add(const Key& key) { return table_.add(bytes(key)); }
    [[nodiscard]] NameIndex find(const Key& key) const {
        return table_.find(bytes(key)).value_or(0);
    }

private:
    static std::string_view bytes(const Key& key) {
        return {reinterpret_cast<const char*>(key.data()), sizeof key};
    }
    NameTable table_;
};

// A GFF3 line that others may name as their Parent, or a GTF `gene` line.
struct ParentLine {
    NameIndex parent = 0;
    NameIndex gene_id = 0;
    NameIndex transcript_id = 0;
    NameIndex name = 0;
    NameIndex gene_name = 0;
    NameKey gene_name_key = NameKey::none;
    FeatureKind kind = FeatureKind::ignored;
    bool carrier = false;
    bool has_transcripts = false;
};

Interval extent(const std::vector<Interval>& exons) {
    Interval whole = exons.front();
    for (const Interval exon : exons) whole = hull(whole, exon);
    return whole;
}

// One that any GTF can hold as it is.
bool is_plain_alias(std::string_view name) {
    constexpr std::size_t longest = 100;
    return !name.empty() && name.size() <= longest && std::ranges::all_of(name, [](char c) {
        return c > ' ' && c <= '~' && std::string_view("\";=%\\").find(c) == std::string_view::npos;
    });
}

class DraftCollector {
public:
    void add(const FeatureReader& reader) {
        const Feature& feature = reader.feature();
        const Attributes& found = reader.attributes();
        if (feature.contig != names()[contig_]) contig_ = names().add(as_utf8(feature.contig));
        if (const auto aliases = reader.contig_aliases(); !aliases.empty()) add_aliases(aliases);
        // Our own files have their genes settled, and must read back as they were written.
        if (feature.source.starts_with("mcsplicer")) result_.has_gene_ids = true;
        if (!feature.exonic() && (!found.id.empty() || feature.kind == FeatureKind::gene)) {
            add_parent_line(reader);
        }
        if (feature.exonic() && !reader.parents().empty() &&
            (found.gff3 || found.transcript_id.empty())) {
            for (const std::string_view parent : reader.parents()) add_to(parent, true, reader);
        } else if (!found.transcript_id.empty()) {
            if (feature.exonic() || !found.gff3) add_to(found.transcript_id, false, reader);
        } else if (feature.exonic()) {
            if (!found.gene_id.empty()) result_.has_gene_ids = true;
            add_to(found.gene_id.empty() ? found.id : found.gene_id, false, reader);
        }
    }

    Drafts finish() && {
        std::vector<TranscriptDraft>& drafts = result_.transcripts;
        add_lone_coding_exons();
        for (TranscriptDraft& draft : drafts) reconcile_strands(draft);
        for (const TranscriptDraft& draft : drafts) {
            if (draft.made_of != FeatureKind::exon || draft.gene_id != 0) continue;
            const NameIndex gene = line_of(draft.contig, draft.id).parent;
            if (gene != 0) line_of(draft.contig, gene).has_transcripts = true;
        }
        std::erase_if(drafts, [this](const TranscriptDraft& draft) {
            if (draft.exons.empty() || draft.made_of > FeatureKind::exon_part) return true;
            if (draft.made_of == FeatureKind::exon || draft.gene_id != 0) return false;
            // TAIR gives each CDS its protein as a second parent, and RefSeq some CDSs their gene.
            const ParentLine& line = line_of(draft.contig, draft.id);
            return line.kind == FeatureKind::protein || line.has_transcripts;
        });
        for (TranscriptDraft& draft : drafts) {
            if (draft.gene_id == 0) {
                follow_parents(draft);
            } else if (draft.gene_name == 0) {
                take_names_of_gene(draft, line_of(draft.contig, draft.gene_id));
            }
            if (draft.gene_id != draft.id) result_.has_gene_ids = true;
        }
        return std::move(result_);
    }

private:
    NameTable& names() { return result_.names; }

    void add_aliases(std::string_view aliases) {
        constexpr std::size_t most = 16;  // each gene has a copy
        std::set<std::string>& known = result_.contig_aliases[contig_];
        for (const std::string_view alias : split(aliases, ',')) {
            if (is_plain_alias(alias) && alias != names()[contig_]) known.emplace(alias);
            if (known.size() > most) known.erase(std::prev(known.end()));
        }
    }

    // A coding_exon is a whole exon in the Sequence Ontology, but in WormBase only its coding part.
    void add_lone_coding_exons() {
        std::ranges::sort(coding_exons_);
        for (const auto& [index, span] : coding_exons_) {
            TranscriptDraft& draft = result_.transcripts[index];
            const auto overlaps = [wanted = span](Interval exon) { return exon.overlaps(wanted); };
            if (draft.made_of == FeatureKind::exon && std::ranges::none_of(draft.exons, overlaps))
                draft.exons.push_back(span);
        }
    }

    // Where lines disagree, the value first in the alphabet wins, and not the first in the file.
    void offer(NameIndex& field, std::string_view value) {
        if (!value.empty() && (field == 0 || value < names()[field])) field = names().add(value);
    }

    template <typename Named>
    void offer_gene_name(Named& named, NameKey key, std::string_view value) {
        if (value.empty() || key > named.gene_name_key) return;
        if (key < std::exchange(named.gene_name_key, key)) named.gene_name = 0;
        offer(named.gene_name, value);
    }

    // A blank line where the file has none.
    ParentLine& line_of(NameIndex contig, NameIndex id) {
        parent_lines_.front() = {};
        return parent_lines_[parent_keys_.find({contig, id})];
    }

    void add_parent_line(const FeatureReader& reader) {
        const Attributes& found = reader.attributes();
        const NameIndex id = names().add(found.id.empty() ? found.gene_id : found.id);
        ParentLine& line = line_for(id);
        line.kind = std::min(line.kind, reader.feature().kind);
        line.carrier |= found.carrier;
        for (const std::string_view parent : reader.parents()) offer(line.parent, parent);
        offer(line.gene_id, found.gene_id);
        offer(line.transcript_id, found.transcript_id);
        if (reader.parents().empty() || line.kind == FeatureKind::gene)
            offer(line.name, found.name);
        offer_gene_name(line, found.gene_name_key, found.gene_name);
    }

    // A draft made `by_parent` has gene_id 0 until its parents are followed.
    void add_to(std::string_view id, bool by_parent, const FeatureReader& reader) {
        const Feature& feature = reader.feature();
        const Attributes& found = reader.attributes();
        std::string_view gene_id = found.gene_id.empty() ? id : found.gene_id;
        if (by_parent) gene_id = {};
        const TranscriptDraft& latest = result_.transcripts[latest_];
        if (latest.contig != contig_ || latest.strand != feature.strand ||
            names()[latest.id] != id || names()[latest.gene_id] != gene_id) {
            switch_to(names().add(gene_id), names().add(id), feature.strand);
        }
        TranscriptDraft& draft = result_.transcripts[latest_];
        // Tools that rewrite a GTF drop unknown attributes, but keep the source.
        draft.carrier |= found.carrier || feature.source == carrier_source;
        draft.assembled |= feature.source == assembled_source;
        draft.path |= feature.source == path_source;
        offer_gene_name(draft, found.gene_name_key, found.gene_name);
        if (!found.gff3) offer_gene_name(draft, NameKey::name, found.name);
        // The parent may have no line of its own.
        if (by_parent && !found.gene_id.empty()) offer(line_for(draft.id).gene_id, found.gene_id);
        if (feature.exonic()) add_pieces(draft, feature.kind, {&feature.span, 1});
        if (feature.kind == FeatureKind::exon_part && feature.type.ends_with("_exon"))
            coding_exons_.emplace_back(latest_, feature.span);
    }

    ParentLine& line_for(NameIndex id) {
        const NameIndex index = parent_keys_.add({contig_, id});
        if (index == parent_lines_.size()) parent_lines_.emplace_back();
        return parent_lines_[index];
    }

    void switch_to(NameIndex gene_id, NameIndex id, Strand strand) {
        // Only once, or a shuffled file would copy the exons at every line.
        TranscriptDraft& left = result_.transcripts[latest_];
        if (!std::exchange(left.fitted, true)) left.exons.shrink_to_fit();
        latest_ = draft_keys_.add({contig_, gene_id, id, static_cast<NameIndex>(strand)});
        if (latest_ < result_.transcripts.size()) return;
        result_.transcripts.push_back(
            {.contig = contig_, .gene_id = gene_id, .id = id, .strand = strand});
    }

    // CDS, UTR and codon lines count only until an exon line turns up.
    static void add_pieces(TranscriptDraft& draft, FeatureKind kind,
                           std::span<const Interval> pieces) {
        const bool had_exons = draft.made_of == FeatureKind::exon;
        if (had_exons && kind != FeatureKind::exon) return;
        if (!had_exons && kind == FeatureKind::exon) draft.exons.clear();
        draft.made_of = std::min(draft.made_of, kind);
        for (const Interval piece : pieces) draft.exons.push_back(piece);
    }

    // Lines of one transcript that disagree on the strand are in up to three drafts. The first of
    // them to come here settles all, and coming again changes nothing.
    void reconcile_strands(const TranscriptDraft& draft) {
        std::vector<TranscriptDraft*>& twins = twins_;
        twins.clear();
        for (const Strand strand : {Strand::plus, Strand::minus, Strand::unknown}) {
            const NameIndex index = draft_keys_.find(
                {draft.contig, draft.gene_id, draft.id, static_cast<NameIndex>(strand)});
            if (index != 0) twins.push_back(&result_.transcripts[index]);
        }
        if (twins.size() < 2) return;
        for (TranscriptDraft* twin : twins) {
            for (const TranscriptDraft* other : twins) {
                twin->carrier |= other->carrier;
                offer_gene_name(*twin, other->gene_name_key, names()[other->gene_name]);
                if (other->made_of < twin->made_of) twin->exons.clear();
            }
        }
        std::erase_if(twins, [](const TranscriptDraft* twin) { return twin->exons.empty(); });
        if (twins.size() < 2) return;
        if (twins[1]->strand == Strand::unknown) {
            add_pieces(*twins[0], twins[1]->made_of, std::exchange(twins[1]->exons, {}));
        } else if (twins.size() > 2 || extent(twins[0]->exons).overlaps(extent(twins[1]->exons))) {
            result_.on_both_strands.emplace_back(names()[draft.id]);
            for (TranscriptDraft* twin : twins) twin->exons.clear();
        }
    }

    void take_names_of_gene(TranscriptDraft& draft, const ParentLine& gene) {
        offer_gene_name(draft, gene.gene_name_key, names()[gene.gene_name]);
        offer_gene_name(draft, NameKey::name, names()[gene.name]);
    }

    // Ensembl's ID=gene:ENSG1;gene_id=ENSG1 is ENSG1, as in its GTF.
    NameIndex without_prefix(NameIndex id, NameIndex stated) {
        return stated != 0 && names()[id].ends_with(names()[stated]) ? stated : id;
    }

    void follow_parents(TranscriptDraft& draft) {
        const ParentLine transcript = line_of(draft.contig, draft.id);
        ParentLine top = transcript;
        NameIndex top_id = draft.id;
        constexpr int deepest = 8;  // ends a cycle
        for (int depth = 0; depth < deepest && top.parent != 0; ++depth) {
            // A transcript may have a gene's type, such as `pseudogene`; its Parent decides.
            const bool in_operon = line_of(draft.contig, top.parent).kind == FeatureKind::operon;
            if (top.kind == FeatureKind::gene && (depth > 0 || in_operon)) break;
            top_id = top.parent;
            top = line_of(draft.contig, top_id);
        }
        draft.carrier |= transcript.carrier;
        offer_gene_name(draft, transcript.gene_name_key, names()[transcript.gene_name]);
        if (top.kind == FeatureKind::gene) {
            result_.has_gene_ids = true;
            draft.gene_id = without_prefix(top_id, top.gene_id);
        } else {
            draft.gene_id = top.gene_id != 0 ? top.gene_id : top_id;
            if (top.gene_id != 0 && top_id == draft.id) top.name = 0;  // the transcript's name
        }
        take_names_of_gene(draft, top);
        const NameIndex id = without_prefix(draft.id, transcript.transcript_id);
        if (draft.gene_id == draft.id && top.kind != FeatureKind::gene) draft.gene_id = id;
        draft.id = id;
    }

    // Element 0 of both lists is a blank, since keys are numbered from 1.
    Drafts result_{.transcripts = std::vector<TranscriptDraft>(1)};
    std::vector<ParentLine> parent_lines_ = std::vector<ParentLine>(1);
    KeyTable<4> draft_keys_;
    KeyTable<2> parent_keys_;
    std::vector<TranscriptDraft*> twins_;
    std::vector<std::pair<NameIndex, Interval>> coding_exons_;  // by their drafts
    NameIndex contig_ = 0;
    NameIndex latest_ = 0;
};

}  // namespace

Drafts read_drafts(const std::string& path) {
    DraftCollector collector;
    for (FeatureReader reader(path); reader.next();) collector.add(reader);
    return std::move(collector).finish();
}

}  // namespace mcsplicer
