#include "reference/planning_notes.h"

namespace twiddle::reference {
namespace {

thread_local PlanningNotes* kept_notes = nullptr;

}  // namespace

KeptNotes::KeptNotes(PlanningNotes& notes) { kept_notes = &notes; }

KeptNotes::~KeptNotes() { kept_notes = nullptr; }

std::string recall_note(const std::string& topic) {
  return kept_notes != nullptr && kept_notes->contains(topic) ? kept_notes->at(topic) : "";
}

void leave_note(const std::string& topic, const std::string& text) {
  if (kept_notes != nullptr) (*kept_notes)[topic] = text;
}

}  // namespace twiddle::reference
