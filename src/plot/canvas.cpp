#include "mcsplicer/plot/canvas.hpp"

#include <fmt/format.h>

#include <cmath>

namespace mcsplicer {
namespace {

constexpr double digit_height = 0.71;  // of the font's size
constexpr double millimetres_per_point = 25.4 / 72;

// To a hundredth, which prints briefly; never -0.
double brief(double value) {
    return std::round(value * 100) / 100 + 0.0;
}

std::string stroke_attributes(Stroke stroke) {
    std::string text =
        fmt::format(R"(stroke="{}" stroke-width="{}")", stroke.colour, brief(stroke.width));
    if (stroke.dashed) text += R"( stroke-dasharray="3 1.2")";
    if (stroke.opacity < 1) text += fmt::format(R"( stroke-opacity="{}")", stroke.opacity);
    return text;
}

}  // namespace

Outline& Outline::add(char command, std::initializer_list<Point> points) {
    data_ += command;
    for (const Point& point : points)
        data_ += fmt::format("{},{} ", brief(point.x), brief(point.y));
    data_.pop_back();
    return *this;
}

Outline& Outline::step(Point to) {
    data_ += fmt::format("H{}V{}", brief(to.x), brief(to.y));
    return *this;
}

void Canvas::begin_group(std::string_view name, std::string_view title) {
    body_ += fmt::format(R"(<g class="{}">)", name);
    if (!title.empty()) body_ += fmt::format("<title>{}</title>", xml_text(title));
    body_ += '\n';
}

void Canvas::end_group() {
    body_ += "</g>\n";
}

void Canvas::text(Point at, std::string_view content, Font font, Anchor anchor,
                  std::string_view colour) {
    constexpr std::array<std::string_view, 3> anchors = {"", R"( text-anchor="middle")",
                                                         R"( text-anchor="end")"};
    body_ += fmt::format("<text x=\"{}\" y=\"{}\" font-size=\"{}\" fill=\"{}\"{}{}>{}</text>\n",
                         brief(at.x), brief(at.y + digit_height * font.size / 2), brief(font.size),
                         colour, font.bold ? R"( font-weight="bold")" : "",
                         anchors[static_cast<std::size_t>(anchor)], xml_text(content));
}

void Canvas::line(Point from, Point to, Stroke stroke) {
    this->stroke(Outline().move(from).line(to), stroke);
}

void Canvas::stroke(const Outline& outline, Stroke stroke) {
    if (outline.data().empty()) return;
    body_ += fmt::format("<path d=\"{}\" fill=\"none\" {}/>\n", outline.data(),
                         stroke_attributes(stroke));
}

void Canvas::fill(const Outline& outline, std::string_view colour, double opacity) {
    body_ += fmt::format("<path d=\"{}Z\" fill=\"{}\" fill-opacity=\"{}\"/>\n", outline.data(),
                         colour, opacity);
}

void Canvas::box(Box box, std::string_view colour) {
    body_ += fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"{}\"/>\n",
                         brief(box.left), brief(box.top), brief(box.right - box.left),
                         brief(box.bottom - box.top), colour);
}

void Canvas::circle(Point centre, double radius, std::string_view fill, Stroke edge) {
    body_ += fmt::format("<circle cx=\"{}\" cy=\"{}\" r=\"{}\" fill=\"{}\" {}/>\n", brief(centre.x),
                         brief(centre.y), brief(radius), fill, stroke_attributes(edge));
}

std::string Canvas::document(Point size, std::string_view title, double zoom) const {
    const double scale = zoom * millimetres_per_point;
    Canvas page;
    page.box({0, 0, size.x, size.y}, colours::paper);
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}mm\" height=\"{}mm\" "
        "viewBox=\"0 0 {} {}\" font-family=\"Arial, Helvetica, 'Liberation Sans', sans-serif\">\n"
        "<title>{}</title>\n{}{}</svg>\n",
        brief(size.x * scale), brief(size.y * scale), brief(size.x), brief(size.y), xml_text(title),
        page.body_, body_);
}

}  // namespace mcsplicer
