#include "mcsplicer/commands/annotate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/pipeline/sequence_output.hpp"
#include "mcsplicer/tables/note_cells.hpp"
#include "mcsplicer/tables/subject_table.hpp"

namespace mcsplicer {

AnnotatedRows annotate_table(const std::string& path, Annotator& annotator, WorkerPool& pool,
                             const std::function<void(std::string_view)>& write) {
    SubjectTable table(path);
    for (const std::string_view column : note_columns) {
        if (!table.has_column(column)) continue;
        table.fail(fmt::format(
            "already has a column {}; give the table as it was before annotate, or rename that",
            column));
    }
    write(fmt::format("{}\t{}\n", as_utf8(table.line()), fmt::join(note_columns, "\t")));

    constexpr std::size_t chunk_rows = 8192;
    AnnotatedRows tally;
    for (bool more = true; more;) {
        std::vector<std::string> lines;
        std::vector<Subject> subjects;
        while (lines.size() < chunk_rows && (more = table.next())) {
            lines.push_back(as_utf8(table.line()));
            subjects.push_back(table.subject());
        }
        const std::vector<SubjectNotes> notes = annotator.annotate(std::move(subjects), pool);
        std::string rows;
        for (std::size_t i = 0; i < lines.size(); ++i) {
            rows += fmt::format("{}\t{}\n", lines[i], fmt::join(note_cells(notes[i]), "\t"));
            tally.add(notes[i]);
        }
        write(rows);
    }
    return tally;
}

void AnnotatedRows::add(const SubjectNotes& notes) {
    ++rows;
    if (notes.consequence.transcript_id.empty()) ++without_gene;
    for (const SiteSequence& site : notes.sites) {
        ++sites;
        if (site.motif == (site.is_acceptor ? "AG" : "GT")) ++sites_with_motif;
    }
}

void run_annotate(const AnnotateOptions& options) {
    SequenceOutput output(options.output, {options.table, options.annotation, options.genome});
    Annotator annotator(options.annotation, options.genome);
    WorkerPool pool(options.threads);
    const AnnotatedRows tally = annotate_table(options.table, annotator, pool,
                                               [&](std::string_view rows) { output.write(rows); });
    if (tally.rows > 0 && tally.without_gene == tally.rows) {
        throw DataError(fmt::format(
            "{}: no row is at a gene of {}, which has genes on {}; give the annotation that the "
            "table was made with",
            options.table, options.annotation, first_few(contigs_of(annotator.genes()))));
    }
    if (tally.without_gene > 0) {
        log::warn(fmt::format("{} of {} rows are at no gene of {}, and have no transcript",
                              tally.without_gene, tally.rows, options.annotation));
    }
    if (2 * tally.sites_with_motif < tally.sites) {
        log::warn(fmt::format(
            "only {} of the table's {} sites have GT or AG; was it made on another genome build?",
            tally.sites_with_motif, tally.sites));
    }
    output.commit();
    log::info(fmt::format("annotated {} rows", tally.rows));
}

}  // namespace mcsplicer
