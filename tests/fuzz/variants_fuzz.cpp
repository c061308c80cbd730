#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/variant_reader.hpp"
#include "mcsplicer/sequence/variant_effect.hpp"

// Any allele can be laid over any site, and an allele that changes nothing changes no site.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    static const test::MemoryFile fasta(">1\nACAGGTAAGTTTTTCTAACTTTTTTTTCAGGGGACACACAC\n");
    static const Genome genome(fasta.path(), {});
    static const SiteStrength strength(human_site_counts());
    static const std::vector<Gene> genes = {
        {"P", "", "1", Strand::plus, {{"p", {{0, 4}, {30, 41}}}}},
        {"M", "", "1", Strand::minus, {{"m", {{0, 4}, {30, 41}}}}}};
    const test::MemoryFile file(data, size);
    try {
        VariantReader reader(file.path());
        for (VariantRecord record; reader.next(record);) {
            const Position start = record.start % 50;
            const std::string ref = genome.fetch("1", {start, start + std::ssize(record.ref)});
            for (const std::string& alt : record.alts) {
                for (const GeneSite& at : splice_sites_of(genes)) {
                    const auto change =
                        change_at_site(genome, strength, at, substitution_of(start, ref, alt));
                    test::require(!change || (ref != alt && change->distance != 0));
                }
            }
        }
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
