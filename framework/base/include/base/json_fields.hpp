// Reads and writes as JSON any type that lists its fields; see fields.hpp. It is slow to compile,
// so only the one source that knows a file's format includes it.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/fields.hpp>
#include <functional>
#include <limits>
#include <nlohmann/json.hpp>
#include <optional>
#include <variant>

namespace kafbench::base {

using Json = nlohmann::ordered_json;

template <class T, template <class...> class Template>
inline constexpr bool is_a = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool is_a<Template<Arguments...>, Template> = true;

/// A type that is stored as the map which its all() returns, and is made from that.
template <class T>
concept StandsForMap = requires {
  typename T::Map;
};

/// A whole document in memory would take several times the room of what it describes.
class JsonWriter {
 public:
  /// What becomes of a field that a file may lack, and that is empty, false or 0.
  enum class Blanks { written, left_out };

  explicit JsonWriter(const std::function<void(std::string_view)>& put,
                      Blanks blanks = Blanks::written)
      : put_(put), blanks_(blanks) {}

  void operator()(const std::string& key, const auto& member) {
    if (blanks_ == Blanks::left_out && is_blank(member)) return;
    separate();
    write(key);
    put_(":");
    write(member);
    is_first_ = false;
  }

  template <class T>
  void write(const T& value) {
    if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
      // A number that is not finite becomes null.
      put_(Json(value).dump(-1, ' ', false, Json::error_handler_t::replace));
    } else if constexpr (Spelled<T>) {
      write(std::string(to_string(value)));
    } else if constexpr (is_a<T, std::variant>) {
      std::visit([this](const auto& held) { this->write(held); }, value);
    } else if constexpr (StandsForMap<T>) {
      write(value.all());
    } else if constexpr (is_a<T, Later>) {
      write(value.member);
    } else if constexpr (is_a<T, std::optional>) {
      value ? write(*value) : put_("null");
    } else {
      put_(is_a<T, std::vector> ? "[" : "{");
      is_first_ = true;
      write_parts(const_cast<T&>(value));  // NOLINT: fields() serves reading too
      put_(is_a<T, std::vector> ? "]" : "}");
    }
  }

 private:
  template <class T>
  static bool is_blank(const T& field) {
    if constexpr (is_a<T, std::optional>) {
      return !field;
    } else if constexpr (requires { field.member.empty(); }) {
      return field.member.empty();
    } else if constexpr (requires { field.member == 0; }) {
      return field.member == 0;
    } else {
      return false;
    }
  }

  void separate() {
    if (!is_first_) put_(",");
  }

  template <class T>
  void write_parts(std::vector<T>& items) {
    for (const T& item : items) {
      separate();
      write(item);
      is_first_ = false;
    }
  }

  template <class T>
  void write_parts(std::map<std::string, T>& items) {
    for (const auto& [key, item] : items) (*this)(key, item);
  }

  void write_parts(auto& object) { fields(*this, object); }

  const std::function<void(std::string_view)>& put_;
  Blanks blanks_;
  bool is_first_ = true;
};

namespace json {

inline void require(bool condition, const std::string& path, std::string_view expected) {
  if (!condition) throw std::invalid_argument(fmt::format("{} should be {}", path, expected));
}

inline void read(const Json& json, const std::string& path, double& value) {
  require(json.is_number() || json.is_null(), path, "a number");
  value = json.is_null() ? std::numeric_limits<double>::quiet_NaN() : json.get<double>();
}

inline void read(const Json& json, const std::string& path, bool& value) {
  require(json.is_boolean(), path, "true or false");
  value = json.get<bool>();
}

inline void read(const Json& json, const std::string& path, std::string& value) {
  require(json.is_string(), path, "text");
  value = json.get<std::string>();
}

template <Spelled Kind>
void read(const Json& json, const std::string& path, Kind& value) {
  const auto& names = spellings<Kind>;
  const auto found = std::ranges::find_if(names, [&](const char* name) { return json == name; });
  require(found != names.end(), path,
          fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back()));
  value = static_cast<Kind>(found - names.begin());
}

void read(const Json& json, const std::string& path, std::unsigned_integral auto& value) {
  require(json.is_number_unsigned(), path, "a whole number");
  json.get_to(value);
}

void read(const Json& json, const std::string& path, std::signed_integral auto& value) {
  require(json.is_number_integer(), path, "a whole number");
  json.get_to(value);
}

// The readers below call each other.
template <class... Kinds>
void read(const Json& json, const std::string& path, std::variant<Kinds...>& value);
template <class T>
void read(const Json& json, const std::string& path, std::optional<T>& value);
template <class T>
void read(const Json& json, const std::string& path, std::vector<T>& value);
template <class T>
void read(const Json& json, const std::string& path, Later<T>& value);

template <class T>
requires std::is_class_v<T>
void read(const Json& json, const std::string& path, T& value) {
  require(json.is_object(), path, "an object");
  const auto field = [&]<class Member>(const std::string& key, Member&& member) {
    const std::string inner = path.empty() ? key : path + "." + key;
    const auto found = json.find(key);
    require(found != json.end() || is_a<std::decay_t<Member>, std::optional> || is_a<Member, Later>,
            inner, "there");
    if (found != json.end()) read(*found, inner, member);
  };
  if constexpr (is_a<T, std::map>) {
    for (const auto& item : json.items()) field(item.key(), value[item.key()]);
  } else if constexpr (StandsForMap<T>) {
    typename T::Map map;
    read(json, path, map);
    value = T(std::move(map));
  } else {
    fields(field, value);
  }
}

template <class T>
void read(const Json& json, const std::string& path, std::optional<T>& value) {
  if (!json.is_null()) read(json, path, value.emplace());
}

template <class T>
void read(const Json& json, const std::string& path, std::vector<T>& value) {
  require(json.is_array(), path, "a list");
  value.resize(json.size());
  for (std::size_t i = 0; i < json.size(); ++i)
    read(json[i], fmt::format("{}[{}]", path, i), value[i]);
}

template <class T>
void read(const Json& json, const std::string& path, Later<T>& value) {
  read(json, path, value.member);
}

template <class... Kinds>
void read(const Json& json, const std::string& path, std::variant<Kinds...>& value) {
  if (json.is_boolean()) value = false;
  if (json.is_string()) value = std::string();
  if (json.is_array()) value = std::vector<double>();
  std::visit([&](auto& held) { read(json, path, held); }, value);
}

}  // namespace json

/// Fills `value` from an object whose "format_version" is at most `newest`. Throws
/// std::invalid_argument, which names the field at fault.
void read_versioned(std::string_view text, int newest, auto& value) try {
  const Json whole = Json::parse(text);
  const auto version = whole.find("format_version");
  json::require(version != whole.end() && version->is_number_unsigned(), "format_version",
                "there, as in all that kafbench stores");
  if (*version > newest) {
    throw std::invalid_argument(
        fmt::format("it has format version {}, and this kafbench reads up to {}; upgrade kafbench",
                    version->dump(), newest));
  }
  json::read(whole, "", value);
} catch (const Json::exception& error) {
  const std::string_view message = error.what();
  throw std::invalid_argument(std::string(message.substr(message.find(']') + 2)));
}

}  // namespace kafbench::base
