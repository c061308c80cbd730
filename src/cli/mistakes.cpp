#include "mcsplicer/cli/mistakes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mcsplicer/core/edit_distance.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// The commands and long options that could have come next.
std::vector<std::string> known_words(const CLI::App& app) {
    if (!app.get_subcommands().empty()) return known_words(*app.get_subcommands().front());
    std::vector<std::string> words;
    for (const CLI::App* command : app.get_subcommands(nullptr))
        words.push_back(command->get_name());
    for (const CLI::Option* option : app.get_options()) {
        for (const std::string& name : option->get_lnames()) words.push_back("--" + name);
    }
    return words;
}

// Empty if none is near.
std::string nearest_word(const std::string& typed, const std::vector<std::string>& words) {
    constexpr std::size_t shortest_part = 3;
    const std::string key =
        lowercase(typed.substr(std::min(typed.find_first_not_of('-'), typed.size())));
    if (key.size() < shortest_part) return {};
    std::string nearest;
    // In half edits, so that a word that holds the key ranks between one slip and two.
    std::size_t least = 2 * std::max<std::size_t>(2, key.size() / 3) + 1;
    for (const std::string& word : words) {
        if (word.starts_with('-') != typed.starts_with('-') || word == typed) continue;
        const std::string bare = word.substr(word.find_first_not_of('-'));
        std::size_t distance = 2 * edit_distance(key, bare);
        if (bare.find(key) != std::string::npos || key.starts_with(bare))
            distance = std::min<std::size_t>(distance, 3);
        if (distance >= least) continue;
        least = distance;
        nearest = word;
    }
    return nearest;
}

std::string without_value(const std::string& argument) {
    return argument.starts_with('-') ? argument.substr(0, argument.find('=')) : argument;
}

}  // namespace

std::string explain_mistake(const CLI::App& app, const CLI::ParseError& error,
                            std::span<const char* const> arguments) {
    const std::vector<std::string> words = known_words(app);
    std::vector<std::string> strays = app.remaining(true);
    std::erase(strays, "--");
    // A mistyped option is the cause of whatever then seems to be missing, or left over.
    if (!app.get_subcommands().empty())
        std::stable_partition(strays.begin(), strays.end(),
                              [](const auto& word) { return word.starts_with('-'); });
    const auto dashes = std::ranges::find(arguments, std::string_view("--"));
    if (strays.empty()) {
        // -threads is taken as -t with the value `hreads`.
        for (const char* argument : std::span(arguments.begin(), dashes)) {
            const std::string name = without_value(argument);
            if (std::ranges::count(words, '-' + name) > 0)
                return fmt::format("{0} needs two dashes: -{0}", name);
        }
        return error.what();
    }
    const std::string& stray = strays.front();
    if (std::find(dashes, arguments.end(), stray) != arguments.end()) {
        return fmt::format(
            "{} is left over after --; give the files on one side of it, and each option one value",
            stray);
    }
    const std::string nearest = nearest_word(without_value(stray), words);
    return fmt::format("{} is not a known command, option or argument{}", stray,
                       nearest.empty() ? "" : " (did you mean " + nearest + "?)");
}

}  // namespace mcsplicer
