#include "html/mustache.hpp"

#include "support/checks.hpp"

using kafbench::reports::render_mustache;
using kafbench::test::error_of;

namespace {

std::string filled(const char* text, const char* values) {
  return render_mustache(text, nlohmann::json::parse(values), {{"item", "<{{name}}>"}});
}

}  // namespace

TEST_CASE("a template escapes a value unless it has three braces, and reads no tag in one") {
  const char* values = R"({"a": "<i x='1' y=\"2\">&amp;{{b}}", "b": 0})";
  CHECK(filled("{{a}}", values) == "&lt;i x=&apos;1&apos; y=&quot;2&quot;&gt;&amp;amp;{{b}}");
  CHECK(filled("{{{a}}}|{{b}}|{{c}}", values) == "<i x='1' y=\"2\">&amp;{{b}}|0|");
}

TEST_CASE("a section repeats for a list, and its names hide those outside it") {
  CHECK(filled("{{#rows}}{{>item}}{{/rows}}",
               R"({"name": "out", "rows": [{"name": "in"}, {}, {"name": null}]})") ==
        "<in><out><>");
  CHECK(filled("{{#a}}{{#a}}{{.}}{{/a}};{{/a}}", R"({"a": [1, 2]})") == "12;12;");
}

TEST_CASE("false, null, empty text, an empty list and a missing name are false, and 0 is not") {
  for (const char* values :
       {R"({"a": false})", R"({"a": null})", R"({"a": ""})", R"({"a": []})", "{}"})
    CHECK(filled("{{#a}}yes{{/a}}{{^a}}no{{/a}}", values) == "no");
  for (const char* values : {R"({"a": true})", R"({"a": 0})", R"({"a": "x"})", R"({"a": {}})"})
    CHECK(filled("{{#a}}yes{{/a}}{{^a}}no{{/a}}", values) == "yes");
}

TEST_CASE("a malformed template is refused") {
  CHECK_CONTAINS(error_of([] { filled("{{#a}}", "{}"); }), "never ends \"a\"");
  CHECK_CONTAINS(error_of([] { filled("{{#a}}{{#b}}{{/a}}{{/b}}", "{}"); }), "\"a\" out of turn");
  CHECK_CONTAINS(error_of([] { filled("{{a", "{}"); }), "no end");
}
