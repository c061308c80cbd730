#pragma once

#include <array>
#include <initializer_list>

#include "mcsplicer/plot/lettering.hpp"

namespace mcsplicer {

namespace colours {
inline constexpr std::string_view ink = "#1a1a1a";
inline constexpr std::string_view muted = "#595959";
inline constexpr std::string_view rule = "#d0d0d0";
inline constexpr std::string_view panel = "#f3f3f3";
inline constexpr std::string_view paper = "#ffffff";
inline constexpr std::string_view focus = "#fbf1cf";
inline constexpr std::string_view exon = "#4d4d4d";
inline constexpr std::string_view novelty = "#aa3377";

// Okabe and Ito's palette for colour-blind readers, without the yellow that white paper hides.
inline std::string_view of_track(std::size_t index) {
    constexpr std::array<std::string_view, 7> palette = {"#0072b2", "#d55e00", "#009e73", "#e69f00",
                                                         "#56b4e9", "#cc79a7", "#666666"};
    return palette[index % palette.size()];
}
}  // namespace colours

// In points, from the top left.
struct Point {
    double x = 0;
    double y = 0;
};

struct Box {
    double left = 0;
    double top = 0;
    double right = 0;
    double bottom = 0;

    [[nodiscard]] bool overlaps(const Box& other) const {
        return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
    }
};

struct Stroke {
    std::string_view colour = colours::ink;
    double width = 0.5;
    bool dashed = false;
    double opacity = 1;
};

enum class Anchor : std::uint8_t { start, middle, end };

class Outline {
public:
    Outline& move(Point to) { return add('M', {to}); }
    Outline& line(Point to) { return add('L', {to}); }
    Outline& curve(Point first, Point second, Point to) { return add('C', {first, second, to}); }
    // Across to `to.x`, then up or down.
    Outline& step(Point to);

    [[nodiscard]] const std::string& data() const { return data_; }

private:
    Outline& add(char command, std::initializer_list<Point> points);

    std::string data_;
};

// Plain SVG 1.1 shapes and text, without styles, clipping or filters, which drawing programs and
// journals' converters each read differently. All text from outside is escaped here.
class Canvas {
public:
    // `name` is the group's class; `title` shows under the pointer.
    void begin_group(std::string_view name, std::string_view title = {});
    void end_group();

    // `at` is on the middle of the digits' height.
    void text(Point at, std::string_view content, Font font = {}, Anchor anchor = Anchor::start,
              std::string_view colour = colours::ink);
    void line(Point from, Point to, Stroke stroke);
    void stroke(const Outline& outline, Stroke stroke);
    void fill(const Outline& outline, std::string_view colour, double opacity = 1);
    void box(Box box, std::string_view colour);
    void circle(Point centre, double radius, std::string_view fill, Stroke edge);

    void append(const Canvas& other) { body_ += other.body_; }
    // It is printed at `zoom` times its size.
    [[nodiscard]] std::string document(Point size, std::string_view title, double zoom = 1) const;

private:
    std::string body_;
};

}  // namespace mcsplicer
