#include "assembler.hpp"

#include <algorithm>

namespace kafbench::datasets {

Piece Assembler::in_slot(std::size_t slot, Pace pace) {
  return {'v' + std::to_string(slot), pace, slot};
}

Piece Assembler::new_slot(Pace pace) {
  slots_.push_back(0);
  return in_slot(slots_.size() - 1, pace);
}

double* Assembler::address(const Piece& settled) { return &slots_[settled.slot.value_or(0)]; }

std::vector<Step>& Assembler::steps_at(Pace pace) {
  if (pace == Pace::run) return rule_.each_run;
  return pace == Pace::time ? rule_.timed : rule_.each_row;
}

Piece Assembler::number(double value) {
  Piece piece = new_slot(Pace::fixed);
  *address(piece) = value;
  return piece;
}

Piece Assembler::read(Use use) {
  Piece piece = new_slot(use.is_variance ? Pace::run : Pace::row);
  use.slot = address(piece);
  rule_.uses.push_back(use);
  return piece;
}

Piece Assembler::draw(const Law& law, std::vector<Piece> arguments, Pace pace, std::size_t at) {
  for (Piece& argument : arguments) {
    note_clock(argument);
    argument = settle(argument);
    if (argument.pace > Pace::run) pace = Pace::row;
  }
  const double* a = address(arguments.front());
  const double* b = address(arguments.back());
  if (arguments.front().pace == Pace::fixed && arguments.back().pace == Pace::fixed &&
      !law.admits(*a, *b))
    throw EquationFault(at, describe_refusal(law, *a, *b));
  Piece piece = new_slot(pace);
  steps_at(pace).push_back(
      {.result = address(piece), .law = &law, .arguments = {a, b}, .ordinal = draws_++, .at = at});
  return piece;
}

Piece Assembler::look_up(std::shared_ptr<const NamedList> list, Piece index, std::size_t at) {
  const double* slot = address(index = settle(index));
  Piece piece = new_slot(index.pace);
  steps_at(piece.pace)
      .push_back(
          {.result = address(piece), .arguments = {slot, slot}, .at = at, .list = std::move(list)});
  return piece;
}

void Assembler::note_clock(Piece& piece) {
  if (piece.pace != Pace::time) return;
  piece = settle(piece);
  rule_.clocks.push_back(address(piece));
}

Piece Assembler::join(std::vector<Piece> parts, const std::vector<std::string>& between) {
  Piece whole{.pace = std::ranges::max(parts, {}, &Piece::pace).pace};
  if (whole.pace == Pace::time && std::ranges::count(parts, Pace::run, &Piece::pace) > 0)
    whole.pace = Pace::row;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (whole.pace == Pace::row) note_clock(parts[i]);
    whole.text += between[i] + parts[i].text;
  }
  whole.text += between.back();
  if (whole.text == parts[0].text) whole.slot = parts[0].slot;
  return whole;
}

Piece Assembler::enclose(Piece piece) {
  if (piece.slot || piece.pace != Pace::row) return settle(std::move(piece));
  return {'(' + piece.text + ')', Pace::row};
}

Piece Assembler::settle(Piece piece) {
  if (piece.slot) return piece;
  if (piece.pace == Pace::fixed) return number(value_of(piece));
  Piece settled = new_slot(piece.pace);
  auto formula = std::make_unique<Formula>(slots_);
  formula->compile(piece.text);
  steps_at(piece.pace).push_back({address(settled), std::move(formula)});
  return settled;
}

double Assembler::value_of(const Piece& piece) {
  if (piece.slot) return *address(piece);
  at_once_.compile(piece.text);
  return at_once_.evaluate();
}

void Assembler::finish(Piece whole) {
  note_clock(whole);
  whole = settle(whole);
  rule_.result = address(whole);
  rule_.result_slot = whole.slot.value_or(0);
  rule_.pace = rule_.initial.empty() ? whole.pace : Pace::row;
}

}  // namespace kafbench::datasets
