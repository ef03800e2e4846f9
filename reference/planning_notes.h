// What a planner found out by measuring, so that another process can make the same plan without the search.
#pragma once

#include <map>
#include <string>

namespace twiddle::reference {

/// Text by topic, for one kernel and problem.
using PlanningNotes = std::map<std::string, std::string>;

/// While it lives, the planners on this thread read and write `notes`. Otherwise every plan pays in full.
class KeptNotes {
 public:
  explicit KeptNotes(PlanningNotes& notes);
  KeptNotes(const KeptNotes&) = delete;
  KeptNotes& operator=(const KeptNotes&) = delete;
  ~KeptNotes();
};

/// Empty if there is no note on the topic.
std::string recall_note(const std::string& topic);

void leave_note(const std::string& topic, const std::string& text);

}  // namespace twiddle::reference
