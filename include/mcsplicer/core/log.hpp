#pragma once

#include <functional>
#include <string>
#include <string_view>

// The log, on standard error. Each message is one line, whatever text it quotes.
namespace mcsplicer::log {

enum class Verbosity { quiet, normal, verbose };

void set_verbosity(Verbosity verbosity);
// From here on, a message is not repeated.
void say_each_once();

void detail(std::string_view message);
void info(std::string_view message);
void warn(std::string_view message);
void error(std::string_view message);

// A bar that shows only on a terminal, and that the next message replaces. A negative `share`
// stands for an input of unknown size.
void progress(std::string_view label, double share);
void clear_progress();

struct Bar {
    std::string label;
    double share = -1;
};

// While it lasts, each bar is shown as `reframe` turns it. That is called on one thread at a time.
class ProgressFrame {
public:
    explicit ProgressFrame(std::function<Bar(const Bar&)> reframe);
    ~ProgressFrame();
    ProgressFrame(const ProgressFrame&) = delete;
    ProgressFrame& operator=(const ProgressFrame&) = delete;
};

}  // namespace mcsplicer::log
