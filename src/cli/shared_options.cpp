#include "mcsplicer/cli/shared_options.hpp"

#include <fmt/format.h>

#include <span>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/core/worker_pool.hpp"

namespace mcsplicer {
namespace {

constexpr int default_threads = 4;
constexpr int max_threads = 1024;
constexpr int fewest_for_percentiles = 20;

// An option that takes one of a few words; `choose` gets the word's place among them.
CLI::Option* add_choice(CLI::App& command, const std::string& name,
                        const std::vector<std::string>& words, const std::string& description,
                        const std::function<void(std::size_t)>& choose) {
    const auto take = [words, choose](const std::string& word) {
        choose(static_cast<std::size_t>(std::ranges::find(words, word) - words.begin()));
    };
    return command.add_option_function<std::string>(name, take, description)
        ->check(CLI::IsMember(words))
        ->type_name("")
        ->default_str(words.front());
}

// Given once for each value, so that it never swallows the inputs after it.
void add_repeatable(CLI::App& command, const std::string& name, const std::string& type,
                    std::vector<std::string>& values, const std::string& description) {
    command.add_option(name, values, description)->allow_extra_args(false)->type_name(type);
}

// Our word for what TopHat, HISAT2, kallisto or Salmon call a library; any other text as it is.
std::string strandedness_word(const std::string& text) {
    const std::string typed = lowercase(text);
    for (const std::string_view names : {
             "auto a",
             "unstranded fr-unstranded u iu ou mu no none",
             "forward fr-secondstrand secondstrand fr-stranded fr f sf isf osf msf",
             "reverse fr-firststrand firststrand rf-stranded rf r sr isr osr msr dutp",
         }) {
        const std::vector<std::string_view> words = split(names, ' ');
        if (std::ranges::count(words, typed) > 0) return std::string(words.front());
    }
    return text;
}

void add_reading_options(CLI::App& command, ReadOptions& reading) {
    const std::string group = "Reading";
    add_choice(command, "--strandedness", {"auto", "unstranded", "forward", "reverse"},
               "reverse is dUTP: read 1 is antisense. Also fr-firststrand, RF, ISR and the like",
               [&reading](std::size_t word) {
                   if (word > 0) reading.strandedness = static_cast<Strandedness>(word - 1);
               })
        ->transform(strandedness_word)
        ->group(group);
    add_choice(command, "--multimappers", {"drop", "fraction"},
               "fraction counts each alignment of a read as 1/NH",
               [&reading](std::size_t word) { reading.fractional_multimappers = word == 1; })
        ->group(group);
    command
        .add_option("--min-mapq", reading.min_mapq, "Leave out alignments of lower mapping quality")
        ->transform(between(0, 255))
        ->type_name("N")
        ->capture_default_str()
        ->group(group);
    command
        .add_flag("--drop-duplicates", reading.drop_duplicates,
                  "Leave out reads flagged as duplicates")
        ->group(group);
}

void add_discovery_options(CLI::App& command, DiscoveryOptions& discovery) {
    const std::string group = "New splice sites";
    command
        .add_flag("--annotated-only", discovery.annotated_only,
                  "Use no site or junction that the annotation lacks")
        ->group(group);
    const auto add = [&](const std::string& name, auto& value, const std::string& type,
                         double least, double most, const std::string& description) {
        command.add_option(name, value, description)
            ->transform(between(least, most))
            ->type_name(type)
            ->capture_default_str()
            ->group(group);
    };
    add("--new-min-fragments", discovery.min_fragments, "N", 1, 1e9,
        "Fragments that a new junction or retained intron needs; unless this is given, one will do "
        "at a known site where reads are few");
    add("--new-min-overhang", discovery.min_overhang, "N", 1, 1e4,
        "Bases that a read must align on each side of a new junction");
    add("--new-min-share", discovery.min_share, "X", 0, 1,
        "Share of the depth beside it that a new junction needs");
    add("--new-min-retention", discovery.min_retention, "X", 0, 1,
        "The same for a retained intron, above the gene's background");
}

}  // namespace

CLI::Validator between(double least, double most) {
    const auto check = [least, most](std::string& text) {
        const std::optional<double> value = parse_real(text);
        if (!value || *value < least || *value > most)
            return fmt::format("{} is not a number from {} to {}", text, least, most);
        // CLI11 would read 030 as octal.
        constexpr std::string_view digits = "0123456789";
        const std::size_t first = text.find_first_of(".0123456789");
        while (text[first] == '0' && text.find_first_of(digits, first + 1) == first + 1)
            text.erase(first, 1);
        return std::string();
    };
    return {check, ""};
}

CLI::Option* add_file_option(CLI::App& command, const std::string& name, std::string& path,
                             const std::string& description) {
    const auto named = [](const std::string& text) {
        return std::string(text.empty() ? "needs a file name" : "");
    };
    return command.add_option(name, path, description)
        ->check(CLI::Validator(named, ""))
        ->type_name("FILE");
}

CLI::Option* add_sample_column_option(CLI::App& command, std::string& column, CLI::Option* sheet) {
    return command.add_option("--sample-column", column, "The column that names the samples")
        ->type_name("NAME")
        ->capture_default_str()
        ->needs(sheet);
}

void add_threads_option(CLI::App& command, int& threads) {
    threads = available_threads(default_threads);
    command
        .add_option("-t,--threads", threads,
                    "All threads, decompression included [the cores, up to 4]")
        ->transform(between(1, max_threads))
        ->type_name("N");
}

void add_input_options(CLI::App& command, InputOptions& options) {
    command
        .add_option("reads", options.reads,
                    "BAM, CRAM, SAM or - (standard input), sorted by coordinate")
        ->required()
        ->type_name("FILE");
    command.add_option("-a,--annotation", options.annotation, "GTF or GFF3, plain or gzipped")
        ->required()
        ->type_name("FILE");
    add_file_option(command, "--genome", options.genome,
                    "FASTA, from which CRAM files get their bases");
    add_repeatable(command, "--sample", "NAME", options.sample_names,
                   "Once for each input, in order; lanes share a name [the file's stem]");
    add_repeatable(command, "--gene", "ID_OR_NAME", options.genes,
                   "Only this gene; may be repeated");
    add_repeatable(command, "--region", "CHR:A-B", options.regions,
                   "Only the genes that overlap this; may be repeated");
    add_threads_option(command, options.threads);
    const std::size_t earlier = command.get_options().size();
    add_reading_options(command, options.reading);
    add_discovery_options(command, options.discovery);
    const std::vector<CLI::Option*> all = command.get_options();
    for (CLI::Option* option : std::span(all).subspan(earlier)) {
        option->each([&options, option](const std::string&) {
            options.given.insert(option->get_name());
            options.discovery.fewer_if_shallow = !options.given.contains("--new-min-fragments");
        });
    }
}

void add_model_options(CLI::App& command, ModelOptions& options) {
    const std::string group = "Model";
    add_choice(command, "--model", {model_names.begin(), model_names.end()},
               "guided uses whole transcripts, junction only junctions, paper the published chain",
               [&options](std::size_t word) { options.model = static_cast<Model>(word); })
        ->group(group);
    command.add_option("--bootstraps", options.bootstraps, "Replicates; 0 for no intervals")
        ->transform(between(0, max_bootstraps))
        ->type_name("N")
        ->capture_default_str()
        ->group(group);
    command.add_option("--confidence", options.confidence, "Of the intervals")
        ->transform(between(0.01, 0.9999))
        ->type_name("X")
        ->capture_default_str()
        ->group(group);
    add_choice(command, "--intervals", {"calibrated", "bootstrap"},
               "bootstrap gives the paper's percentile intervals, which see only sampling noise",
               [&options](std::size_t word) { options.calibrated = word == 0; })
        ->group(group);
    command.add_option("--seed", options.seed, "For the replicates")
        ->transform(between(0, 1.8e19))
        ->type_name("N")
        ->capture_default_str()
        ->group(group);
}

void warn_of_few_replicates(const ModelOptions& options) {
    if (options.calibrated || options.bootstraps == 0 ||
        options.bootstraps >= fewest_for_percentiles)
        return;
    log::warn(
        fmt::format("--intervals bootstrap with --bootstraps {} gives intervals that are far too "
                    "narrow; use at "
                    "least {}, and better {}",
                    options.bootstraps, fewest_for_percentiles, ModelOptions().bootstraps));
}

}  // namespace mcsplicer
