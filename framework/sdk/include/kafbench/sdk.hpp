// All that a plugin written in C++ needs. sdk/export.hpp says what its class must offer.
// Add <kafbench/sdk/eigen.hpp> to work with Eigen, and <kafbench/sdk/complex.hpp> for complex data.
#pragma once

#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/dictionary.hpp>
#include <kafbench/sdk/estimation.hpp>
#include <kafbench/sdk/export.hpp>
#include <kafbench/sdk/gram_inverse.hpp>
#include <kafbench/sdk/kernel_filter.hpp>
#include <kafbench/sdk/mercer_kernel.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/recent_inputs.hpp>
#include <kafbench/sdk/recent_products.hpp>
#include <kafbench/sdk/root_free_cholesky.hpp>
#include <kafbench/sdk/selection.hpp>
#include <kafbench/sdk/settings.hpp>
#include <kafbench/sdk/slots.hpp>
#include <kafbench/sdk/small_system.hpp>
#include <kafbench/sdk/square_matrix.hpp>
#include <kafbench/sdk/symmetric_matrix.hpp>
#include <kafbench/sdk/vectors.hpp>
