#include "mcsplicer/core/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <optional>
#include <set>

namespace mcsplicer::log {
namespace {

struct Console {
    std::mutex mutex;
    spdlog::logger logger{"mcsplicer", std::make_shared<spdlog::sinks::stderr_sink_mt>()};
    bool terminal = isatty(STDERR_FILENO) != 0;
    bool bar_shown = false;
    std::optional<std::set<std::string>> said;
    std::function<Bar(const Bar&)> reframe;

    Console() { logger.set_pattern("%n: %v"); }

    void erase_bar() {
        if (bar_shown) std::fputs("\r\033[K", stderr);
        bar_shown = false;
    }
};

Console& console() {
    static Console instance;
    return instance;
}

std::string on_one_line(std::string_view text) {
    std::string line(text);
    std::replace_if(
        line.begin(), line.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
    return line;
}

void write(spdlog::level::level_enum level, std::string_view prefix, std::string_view message) {
    Console& out = console();
    if (!out.logger.should_log(level)) return;
    const std::scoped_lock lock(out.mutex);
    if (out.said && !out.said->emplace(message).second) return;
    out.erase_bar();
    out.logger.log(level, std::string(prefix) + on_one_line(message));
}

}  // namespace

void set_verbosity(Verbosity verbosity) {
    auto level = spdlog::level::info;
    if (verbosity == Verbosity::quiet) level = spdlog::level::warn;
    if (verbosity == Verbosity::verbose) level = spdlog::level::debug;
    console().logger.set_level(level);
}

void say_each_once() {
    console().said.emplace();
}

void detail(std::string_view message) {
    write(spdlog::level::debug, "", message);
}

void info(std::string_view message) {
    write(spdlog::level::info, "", message);
}

void warn(std::string_view message) {
    write(spdlog::level::warn, "warning: ", message);
}

void error(std::string_view message) {
    write(spdlog::level::err, "error: ", message);
}

void progress(std::string_view label, double share) {
    Console& out = console();
    if (!out.terminal || !out.logger.should_log(spdlog::level::info)) return;
    const std::scoped_lock lock(out.mutex);
    Bar shown{std::string(label), share};
    if (out.reframe) shown = out.reframe(shown);
    std::string line = "\r\033[K";
    if (shown.share >= 0) {
        constexpr int width = 24;
        const double done = std::min(shown.share, 1.0);
        std::string bar(static_cast<std::size_t>(done * width), '#');
        bar.resize(width, '-');
        line += "[" + bar + "] " + std::to_string(static_cast<int>(100 * done)) + "% ";
    }
    constexpr std::size_t label_width = 46;  // a line that wraps cannot be erased
    line += on_one_line(shown.label.substr(0, label_width));
    std::fputs(line.c_str(), stderr);
    out.bar_shown = true;
}

void clear_progress() {
    const std::scoped_lock lock(console().mutex);
    console().erase_bar();
}

ProgressFrame::ProgressFrame(std::function<Bar(const Bar&)> reframe) {
    console().reframe = std::move(reframe);
}

ProgressFrame::~ProgressFrame() {
    clear_progress();
    console().reframe = nullptr;
}

}  // namespace mcsplicer::log
