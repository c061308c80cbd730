#pragma once

#include <optional>
#include <vector>

#include "mcsplicer/annotation/coding.hpp"
#include "mcsplicer/sequence/genome.hpp"

namespace mcsplicer {

// A coding transcript, read as the ribosome would after other splicing.
class ReadingFrame {
public:
    // All four must outlive it.
    ReadingFrame(const Genome& genome, const Gene& gene, const Transcript& transcript,
                 const Coding& coding);

    // Whether the molecule with these introns has its stop codon over 50 bases before its last
    // junction (Nagy and Maquat 1998). Nothing if it has lost the start codon, or an N hides the
    // answer.
    [[nodiscard]] std::optional<bool> decays(const std::vector<Interval>& introns) const;

private:
    // An mRNA from its first whole codon on.
    struct Message {
        std::string bases;
        std::vector<Position> positions;
        Position last_junction = 0;  // the bases before it
    };

    [[nodiscard]] Message splice(const std::vector<Interval>& introns) const;

    const Genome& genome_;
    const Gene& gene_;
    const Transcript& transcript_;
    const Coding& coding_;
    Position first_base_ = -1;
    std::string first_codon_;
    // Stop codons inside the annotated CDS, as for selenocysteine, by their first bases.
    std::vector<Position> read_through_;
};

}  // namespace mcsplicer
