// The symbols of digital radio. All are equally likely, and their mean power is 1. A symbol is
// computed from whole numbers alone, so it is the very same number each time that it is drawn.
#pragma once

#include "laws.hpp"

namespace kafbench::datasets {

/// A power of two, from 2 to 2^20.
bool is_qam_order(double order);
/// A square grid if the order is a power of 4, a rectangle for 2 and 8, and otherwise a cross.
std::complex<double> draw_qam(Dice& dice, double order);

/// A whole number from 2 to 2^20.
bool is_psk_order(double order);
/// exp(2πjk / order). Those on the axes are exact.
std::complex<double> draw_psk(Dice& dice, double order);

}  // namespace kafbench::datasets
