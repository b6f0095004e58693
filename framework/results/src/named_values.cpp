#include <algorithm>
#include <results/named_values.hpp>

namespace kafbench::results {

NamedValues::NamedValues(Map values, const NamedValues& like) {
  if (values.empty()) return;
  constexpr auto name_of = &Map::value_type::first;
  if (!like.shared_ || !std::ranges::equal(values, *like.shared_, {}, name_of, name_of)) {
    shared_ = std::make_shared<const Map>(std::move(values));
    return;
  }
  shared_ = like.shared_;
  for (const auto& [name, common] : *shared_) {
    if (Value& value = values[name]; value != common) own_.emplace_back(&common, std::move(value));
  }
  own_.shrink_to_fit();
}

const Value* NamedValues::find(const std::string& name) const {
  if (!shared_ || !shared_->contains(name)) return nullptr;
  const Value* common = &shared_->at(name);
  for (const auto& [replaced, value] : own_) {
    if (replaced == common) return &value;
  }
  return common;
}

NamedValues::Map NamedValues::all() const {
  Map values = shared_ ? *shared_ : Map();
  for (auto& [name, value] : values) value = *find(name);
  return values;
}

}  // namespace kafbench::results
