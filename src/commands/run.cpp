#include "mcsplicer/commands/run.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "mcsplicer/commands/assemble.hpp"
#include "mcsplicer/commands/report.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/version.hpp"
#include "mcsplicer/io/alignment_index.hpp"
#include "mcsplicer/io/record_cache.hpp"
#include "mcsplicer/plot/lettering.hpp"
#include "mcsplicer/stats/false_discovery.hpp"
#include "mcsplicer/study/change_plots.hpp"
#include "mcsplicer/study/early_checks.hpp"
#include "mcsplicer/study/joined_samples.hpp"
#include "mcsplicer/study/methods.hpp"
#include "mcsplicer/study/results_folder.hpp"
#include "mcsplicer/study/results_workbook.hpp"
#include "mcsplicer/study/study_samples.hpp"
#include "mcsplicer/study/time_left.hpp"
#include "mcsplicer/tables/table_reader.hpp"

namespace mcsplicer {
namespace {

using Words = std::vector<std::string>;

// The files of each step. The tables are in the order of TableKind, and then the summary.
Words transcript_files() {
    return {"transcripts.gtf", "cohort.gtf"};
}
Words table_files() {
    return {"usage.tsv", "events.tsv", "isoforms.tsv", "introns.tsv", "summary_mqc.json"};
}
Words answer_files() {
    return {"diff.usage.tsv", "diff.events.tsv", "diff.isoforms.tsv", "diff.introns.tsv",
            "changes.tsv",    "results.xlsx",    "methods.md",        "report.html"};
}

// For the time left: what the work on a byte of alignments takes, beside one pass over it.
constexpr std::size_t passes_to_assemble = 2;
constexpr double cost_of_paths = 2;
constexpr double cost_of_quant = 3;
constexpr double cost_of_answer = 0.5;

constexpr int changes_logged = 5;

Words operator+(Words words, const Words& more) {
    std::ranges::copy(more, std::back_inserter(words));
    return words;
}

Study checked_study(const RunOptions& options) {
    const InputOptions& input = options.quant.input;
    if (input.annotation.empty() && (input.discovery.annotated_only || !input.genes.empty()))
        throw UsageError("--annotated-only and --gene need an annotation; give one with -a");
    refuse_pipes(input.paths() + Words{options.diff.sheet});
    std::optional<SampleSheet> sheet;
    if (!options.diff.sheet.empty()) sheet.emplace(options.diff.sheet, options.diff.sample_column);
    Study study = plan_study(sheet, options.diff.question, input);
    check_headers(with_samples(input, study.samples));
    return study;
}

// It is also the check of the genome.
std::unique_ptr<Annotator> annotator_of(const InputOptions& input) {
    if (input.annotation.empty()) return nullptr;
    return std::make_unique<Annotator>(input.annotation, input.genome);
}

// Enough for a usual study, and never much of a disk that others share.
std::uint64_t room_for_reads(const std::string& folder) {
    constexpr std::uint64_t most = 20'000'000'000;
    std::error_code unknown;
    const std::uint64_t free = std::filesystem::space(folder, unknown).available;
    return unknown ? 0 : std::min(most, free / 4);
}

void write_whole(const std::string& path, std::string_view content) {
    OutputFile file(path);
    file.write(content);
    file.commit();
}

class StudyRun {
public:
    explicit StudyRun(const RunOptions& options)
        : options_(options),
          study_(checked_study(options)),
          input_(with_samples(options.quant.input, study_.samples)),
          annotator_(annotator_of(input_)),
          folder_(options.output) {
        const Words names = transcript_files() + table_files() + answer_files();
        refuse_clashing_paths(input_.paths() + Words{options.diff.sheet}, paths(names));
        for (const std::string& name : names) folder_.refuse_foreign(name);
    }

    void run() {
        log::info(fmt::format("{} samples; the question is {}", study_.samples.size(),
                              question_in_words(study_.plan)));
        const std::string of_transcripts = key_of(sources() + options_.typed_for_transcripts);
        const std::string of_tables = key_of(Words{of_transcripts} + options_.typed_for_tables);
        const std::string of_answer =
            key_of(Words{of_tables, fingerprint(options_.diff.sheet), file_name(input_.annotation),
                         file_name(input_.genome)} +
                   options_.typed_for_answer);
        const bool assembles = !folder_.is_done("transcripts", of_transcripts);
        const bool quantifies = !folder_.is_done("tables", of_tables);
        const bool answers = !folder_.is_done("answer", of_answer);
        // What is stale goes first, so that a stopped run leaves no mix of old and new.
        if (answers) folder_.discard("answer");
        if (quantifies) folder_.discard("tables");

        TimeLeft time(costs(assembles, quantifies, of_tables), TimeLeft::Clock::now());
        const log::ProgressFrame frame(
            [&time](const log::Bar& bar) { return time.whole(bar, TimeLeft::Clock::now()); });
        std::optional<RecordCache> cache;
        if (assembles)
            input_.cache = &cache.emplace(folder_.path(std::string(ResultsFolder::hidden)),
                                          room_for_reads(options_.output));
        assembles ? assemble(of_transcripts) : log::info("the transcripts are up to date");
        quantifies ? quantify(of_tables, time) : log::info("the tables are up to date");
        input_.cache = nullptr;
        cache.reset();
        folder_.discard("sample ");
        time.skip_to(first_quant_pass() + study_.samples.size());
        answers ? answer(of_answer) : log::info("the answer is up to date");
        log_answer();
    }

private:
    static std::string file_name(const std::string& path) {
        return std::filesystem::path(path).filename();
    }
    static std::string sample_step(std::size_t sample) { return fmt::format("sample {}", sample); }
    static Words sample_files(std::size_t sample) {
        Words names = table_files();
        for (std::string& name : names)
            name = fmt::format("{}{}.{}", ResultsFolder::hidden, sample, name);
        return names;
    }

    [[nodiscard]] Words paths(Words names) const {
        for (std::string& name : names) name = folder_.path(name);
        return names;
    }

    std::string fingerprint(const std::string& file) {
        return file.empty() ? "" : folder_.fingerprint(file);
    }

    // All that the results come from, but for options and the sheet.
    Words sources() {
        // Builds between releases share a version.
        constexpr const char* program = "/proc/self/exe";
        std::error_code missing;
        Words words = {std::string(version()),
                       fingerprint(std::filesystem::canonical(program, missing)),
                       fingerprint(input_.annotation), fingerprint(input_.genome)};
        for (const std::string& file : input_.reads) {
            log::progress("checking " + file_name(file), -1);
            words.push_back(fingerprint(file));
        }
        return words + input_.sample_names;
    }

    [[nodiscard]] std::size_t first_quant_pass() const {
        const std::size_t passes = passes_to_assemble - (input_.discovery.annotated_only ? 1 : 0);
        return passes * study_.samples.size() + 1;
    }

    std::vector<double> costs(bool assembles, bool quantifies, const std::string& of_tables) {
        std::vector<double> sizes;
        double total = 0;
        for (const StudySample& sample : study_.samples) {
            double& size = sizes.emplace_back();
            for (const std::string& lane : sample.lanes)
                size += static_cast<double>(std::filesystem::file_size(lane));
            total += size;
        }
        std::vector<double> all;
        while (all.size() + 1 < first_quant_pass())
            all.push_back(assembles ? sizes[all.size() % sizes.size()] : 0);
        all.push_back(assembles ? cost_of_paths * total : 0);
        for (std::size_t s = 0; s < sizes.size(); ++s) {
            const bool due = quantifies && !folder_.is_done(sample_step(s), of_tables);
            all.push_back(due ? cost_of_quant * sizes[s] : 0);
        }
        all.push_back(cost_of_answer * total);
        return all;
    }

    void assemble(const std::string& key) {
        log::info("step 1 of 3: finding the transcripts");
        folder_.begin("transcripts", transcript_files());
        run_assemble({.input = input_,
                      .choice = {.keep_annotation = !input_.annotation.empty()},
                      .output = folder_.path("transcripts.gtf"),
                      .cohort = folder_.path("cohort.gtf")});
        if (std::filesystem::is_empty(folder_.path("cohort.gtf")))
            throw DataError("the reads show no transcript; check the alignments, or give -a");
        folder_.finish("transcripts", key);
    }

    [[nodiscard]] InputOptions on_cohort(std::span<const StudySample> samples) const {
        InputOptions input = with_samples(input_, samples);
        input.annotation = folder_.path("cohort.gtf");
        input.discovery.annotated_only = true;
        return input;
    }

    void quantify(const std::string& key, TimeLeft& time) {
        log::info("step 2 of 3: quantifying each sample");
        std::vector<Words> pieces(table_files().size());
        const Annotation cohort = read_annotation(folder_.path("cohort.gtf"));
        for (std::size_t s = 0; s < study_.samples.size(); ++s) {
            const Words own = paths(sample_files(s));
            for (std::size_t kind = 0; kind < own.size(); ++kind) pieces[kind].push_back(own[kind]);
            if (folder_.is_done(sample_step(s), key)) continue;
            time.skip_to(first_quant_pass() + s);
            folder_.begin(sample_step(s), sample_files(s));
            run_quant({.input = on_cohort({&study_.samples[s], 1}),
                       .model = options_.quant.model,
                       .transcript_ends = options_.quant.transcript_ends,
                       .output = own[0],
                       .events = own[1],
                       .isoforms = own[2],
                       .introns = own[3],
                       .summary = own[4]},
                      cohort);
            folder_.finish(sample_step(s), key);
        }
        folder_.begin("tables", table_files());
        const Words joined = paths(table_files());
        for (std::size_t kind = 0; kind + 1 < joined.size(); ++kind)
            concatenate_tables(pieces[kind], joined[kind]);
        merge_summaries(pieces.back(), "cohort.gtf", joined.back());
        folder_.finish("tables", key);
    }

    DiffAnswer test_and_write() {
        if (!TableReader(folder_.path("usage.tsv")).next()) {
            throw DataError(
                "no spliced gene has a strand, so there is nothing to compare; give -a or "
                "--genome, "
                "or check --strandedness");
        }
        DiffOptions diff = options_.diff;
        diff.tables = paths(table_files());
        if (!diff.question.outlier.empty()) diff.question.outlier = study_.plan.levels.back();
        WorkerPool pool(input_.threads);
        DiffAnswer found = compare_tables(diff, true, pool);
        for (const ComparedTables& compared : found.compared) {
            TableOutput table(
                folder_.path(fmt::format("diff.{}.tsv", name_of(compared.tables.kind))), "diff");
            write_differences(table.sink(), compared, found.plan);
            table.commit();
        }
        if (!annotator_)
            annotator_ =
                std::make_unique<Annotator>(folder_.path("transcripts.gtf"), input_.genome);
        const std::string changes = changes_table(found, annotator_.get(), pool);
        write_whole(folder_.path("changes.tsv"), changes);
        Workbook book(folder_.path("results.xlsx"));
        write_results_workbook(book, found, changes);
        book.commit();
        write_whole(folder_.path("methods.md"),
                    methods_text(found, diff.test,
                                 {input_.annotation, input_.genome, true,
                                  options_.typed_for_transcripts + options_.typed_for_tables}));
        found.compared.clear();  // the report needs the memory
        return found;
    }

    // An index is named after its file's content, so that it can be no other's.
    std::map<std::string, std::string> own_indexes(const Words& files) {
        std::map<std::string, std::string> indexes;
        for (const std::string& file : files) {
            if (!wants_index(file)) continue;
            const std::string content = fingerprint(file);
            const std::string name = fmt::format("{}{}.index", ResultsFolder::hidden, content);
            indexes[file] = folder_.path(name);
            if (folder_.is_done("index " + content, content)) continue;
            log::info(fmt::format("indexing {}", file));
            folder_.begin("index " + content, {name});
            make_index(file, folder_.path(name), input_.threads);
            folder_.finish("index " + content, content);
        }
        return indexes;
    }

    Words plot(const DiffAnswer& found) {
        std::vector<StudySample> compared = study_.samples;
        std::erase_if(compared, [&](const StudySample& sample) {
            return std::ranges::count(found.plan.samples, sample.name) == 0;
        });
        own_indexes(input_.reads);  // of all, so that no later question reads a file whole
        const InputOptions input = on_cohort(compared);
        Words files;
        plot_changes({input, own_indexes(input.reads), folder_.path("usage.tsv"),
                      folder_.path("diff.usage.tsv"), folder_.path("changes.tsv")},
                     found.plan, found.summaries, options_.plots,
                     [&](const std::string& name, const std::string& svg) {
                         folder_.claim("answer", "plots/" + name);
                         write_whole(files.emplace_back(folder_.path("plots/" + name)), svg);
                     });
        return files;
    }

    void answer(const std::string& key) {
        log::info("step 3 of 3: testing, and drawing the changes");
        folder_.begin("answer", answer_files());
        const DiffAnswer found = test_and_write();
        Words files = paths(table_files() + Words{"changes.tsv"});
        for (const std::string& name : answer_files()) {
            if (name.starts_with("diff.")) files.push_back(folder_.path(name));
        }
        if (options_.plots > 0 && !found.changes.empty()) files = files + plot(found);
        run_report({.files = files,
                    .title = options_.title,
                    .output = folder_.path("report.html"),
                    .plan = found.plan});
        folder_.finish("answer", key);
    }

    void log_answer() const {
        TableReader table(folder_.path("changes.tsv"));
        const auto text = [&](const char* name) { return table.text(table.column(name)); };
        const auto number = [&](const char* name) { return table.number(table.column(name)); };
        int rows = 0;
        int called = 0;
        for (; table.next(); ++rows) {
            if (!(number("q_value") < significant_q) || ++called > changes_logged) continue;
            log::info(fmt::format("{}: {} ({} in {}, {} in {}; {})", text("gene_name"),
                                  text("description"), share_text(number("mean_test")),
                                  text("test"), share_text(number("mean_reference")),
                                  text("reference"), q_text(number("q_value"))));
        }
        log::info(fmt::format(
            "{}; open {}",
            study_.plan.has_replicates
                ? fmt::format("{} of {} changes have q below {}", called, rows, significant_q)
                : fmt::format("{} untested differences", rows),
            folder_.path("report.html")));
    }

    const RunOptions& options_;
    Study study_;
    InputOptions input_;  // with the study's samples
    std::unique_ptr<Annotator> annotator_;
    ResultsFolder folder_;
};

}  // namespace

void run_study(const RunOptions& options) {
    log::say_each_once();  // the steps read the same files, and would tell the same of them
    StudyRun(options).run();
}

}  // namespace mcsplicer
