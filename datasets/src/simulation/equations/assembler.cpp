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
  if (law.draw_complex != nullptr) piece.imaginary = new_slot(pace).slot;
  steps_at(pace).push_back({.result = address(piece),
                            .law = &law,
                            .arguments = {a, b},
                            .ordinal = draws_++,
                            .at = at,
                            .imaginary = piece.imaginary ? &slots_[*piece.imaginary] : nullptr});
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
  if (piece.imaginary) rule_.clocks.push_back(&slots_[*piece.imaginary]);
}

// Of what is computed from them all.
Pace Assembler::common_pace(std::span<Piece> parts) {
  Pace pace = std::ranges::max(parts, {}, &Piece::pace).pace;
  if (pace == Pace::time && std::ranges::count(parts, Pace::run, &Piece::pace) > 0)
    pace = Pace::row;
  for (Piece& part : parts) {
    if (pace == Pace::row) note_clock(part);
  }
  return pace;
}

Piece Assembler::pair(Piece real, Piece imaginary) {
  std::array parts{settle(std::move(real)), settle(std::move(imaginary))};
  const Pace pace = common_pace(parts);
  return {parts[0].text, pace, parts[0].slot, parts[1].slot};
}

Piece Assembler::imaginary_part(const Piece& piece) {
  return piece.imaginary ? in_slot(*piece.imaginary, piece.pace) : number(0);
}

Piece Assembler::compute(const ComplexFunction& function, Piece a, Piece b) {
  std::array given{settle(std::move(a)), settle(std::move(b))};
  const Pace pace = common_pace(given);
  const std::array<const double*, 4> parts{address(given[0]), address(given[1]),
                                           address(imaginary_part(given[0])),
                                           address(imaginary_part(given[1]))};
  const Piece real = new_slot(pace);
  const Piece imaginary = new_slot(pace);
  if (pace == Pace::fixed) {
    const Complex value = function({*parts[0], *parts[2]}, {*parts[1], *parts[3]});
    *address(real) = value.real();
    *address(imaginary) = value.imag();
  } else {
    steps_at(pace).push_back({.result = address(real),
                              .arguments = parts,
                              .function = &function,
                              .imaginary = address(imaginary)});
  }
  return function.is_real ? real : pair(real, imaginary);
}

Piece Assembler::join(std::vector<Piece> parts, const std::vector<std::string>& between) {
  Piece whole{.pace = common_pace(parts)};
  for (std::size_t i = 0; i < parts.size(); ++i) whole.text += between[i] + parts[i].text;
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
  rule_.imaginary = whole.imaginary ? &slots_[*whole.imaginary] : nullptr;
  rule_.imaginary_slot = whole.imaginary;
  rule_.pace = rule_.initial.empty() ? whole.pace : Pace::row;
}

}  // namespace kafbench::datasets
