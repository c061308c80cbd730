#include "mcsplicer/pipeline/evidence_store.hpp"

namespace mcsplicer {

Spool::Piece EvidenceStore::add(std::size_t locus, const Evidence& evidence) {
    Packer out;
    out.natural(latest_[locus].offset);
    out.natural(latest_[locus].size);
    write_evidence(evidence, out);
    return latest_[locus] = spool_.put(out.bytes());
}

Evidence EvidenceStore::get(Spool::Piece piece, const Locus& locus) {
    const std::string bytes = spool_.get(piece);
    Unpacker in(bytes);
    in.natural();
    in.natural();
    return read_evidence(in, locus);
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
