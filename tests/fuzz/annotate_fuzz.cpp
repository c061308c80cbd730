#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/sequence/consequence.hpp"
#include "mcsplicer/sequence/gene_finder.hpp"
#include "mcsplicer/tables/subject_table.hpp"

// The input is an annotation, a `|`, and a table. Any row can be judged on any gene.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    static const test::MemoryFile fasta(">1\n" + std::string(60, 'C') + "TAA" +
                                        std::string(900, 'C') + "\n");
    static const Genome genome(fasta.path(), {});
    const std::string_view both(reinterpret_cast<const char*>(data), size);
    const test::MemoryFile gtf(both.substr(0, both.find('|')));
    const test::MemoryFile rows(both.substr(both.find('|') + 1));
    try {
        const CodingAnnotation annotation = read_coding_annotation(gtf.path());
        const GeneFinder finder(annotation.genes);
        for (SubjectTable table(rows.path()); table.next();) {
            const Subject subject = table.subject();
            test::require(subject.span.length() > 0);
            const std::optional<std::size_t> gene = finder.gene_of(subject);
            const Consequence found = consequence_of(subject, annotation, gene, &genome);
            test::require(found.exon.value_or(1) > 0 && (gene || !found.decays));
        }
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
