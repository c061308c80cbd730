#pragma once

#include <functional>

#include "mcsplicer/discovery/evidence.hpp"
#include "mcsplicer/io/spool.hpp"

namespace mcsplicer {

// Every sample's evidence on every locus, on disk. Each record begins with the place of the
// locus's record before it, so memory holds one place for each locus however many samples there
// are.
class EvidenceStore {
public:
    explicit EvidenceStore(std::size_t loci) : latest_(loci) {}

    // What it gives is for `get`.
    Spool::Piece add(std::size_t locus, const Evidence& evidence);
    Evidence get(Spool::Piece piece, const Locus& locus);
    void replay(std::size_t index, const Locus& locus, const std::function<void(Evidence)>& visit);

private:
    Spool spool_;
    std::vector<Spool::Piece> latest_;
};

}  // namespace mcsplicer
