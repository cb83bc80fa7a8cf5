// Invariants of Fairshell's own code. Bad input never trips one: that gets an Error.
#pragma once

/// Stops the program if the condition is false, in a build with FAIRSHELL_ASSERTIONS. In any other
/// the condition is compiled but not evaluated.
#ifdef FAIRSHELL_ASSERTIONS
#define FAIRSHELL_ASSERT(...) \
  ((__VA_ARGS__) ? void() : ::fairshell::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__))
#else
#define FAIRSHELL_ASSERT(...) static_cast<void>(false && (__VA_ARGS__))
#endif

namespace fairshell {

[[noreturn]] void fail_assertion(const char* condition, const char* file, int line);

}  // namespace fairshell
