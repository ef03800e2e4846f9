// Chooses among a library's ways to solve one problem as its user would: by trying each.
#pragma once

#include <functional>
#include <vector>

#include "twiddle/plan.h"
#include "twiddle/problem.h"

namespace twiddle::reference {

/// Each plans the whole problem, or throws Unsupported.
template <class T>
using Candidates = std::vector<std::function<PlanPtr<T>()>>;

/// The most times that one candidate is timed.
inline constexpr int trial_rounds = 5;

/// Leaves its choice in the planning notes. Where they hold one, it plans only that and times nothing.
/// Throws Unsupported if every candidate does.
template <class T>
PlanPtr<T> plan_quickest(const Problem& problem, const Candidates<T>& candidates);

}  // namespace twiddle::reference
