"""The Python side of framework/host/src/interpreted/interpreter.hpp, which has the protocol."""
