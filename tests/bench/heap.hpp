// Starting a measurement with no spare memory, as a new process does.
#pragma once

namespace fairshell::test {

/// Gives every free page of the allocator back to the system, those of the worker threads too.
void empty_heap();

}  // namespace fairshell::test
