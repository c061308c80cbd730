#include "mcsplicer/pipeline/evidence_store.hpp"

namespace mcsplicer {

void EvidenceStore::add(std::size_t locus, const Evidence& evidence) {
    Packer out;
    out.natural(latest_[locus].offset);
    out.natural(latest_[locus].size);
    write_evidence(evidence, out);
    latest_[locus] = spool_.put(out.bytes());
}

void EvidenceStore::replay(std::size_t index, const Locus& locus,
                           const std::function<void(Evidence)>& visit) {
    for (Spool::Piece piece = latest_[index]; piece.size > 0;) {
        const std::string bytes = spool_.get(piece);
        Unpacker in(bytes);
        piece = {in.natural(), in.natural()};
        visit(read_evidence(in, locus));
    }
}

}  // namespace mcsplicer
