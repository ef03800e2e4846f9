// The man page and the Bash completion, made from the options themselves when the program is built.
#include <fmt/format.h>

#include "bench/cli/commands/commands.h"
#include "bench/support/build_info.h"
#include "bench/support/files.h"
#include "bench/support/text.h"

namespace twiddle::bench {
namespace {

/// One line of a man page, which a leading dot or quote cannot turn into a request.
std::string roff_line(const std::string& text) {
  return "\\&" + join(split(join(split(text, '\\'), "\\e"), '-'), "\\-") + "\n";
}

std::string roff_block(const std::string& text) {
  std::string block = ".PP\n.nf\n";
  for (const std::string& line : split(text, '\n')) block += roff_line(line);
  return block + ".fi\n";
}

std::string man_page(const CommandHelp& program, const std::vector<CommandHelp>& commands) {
  std::string page = fmt::format(".TH TWIDDLE 1 \"\" \"twiddle {}\"\n.SH NAME\ntwiddle \\- {}\n",
                                 build_info.version, program.summary);
  page += ".SH SYNOPSIS\n.B twiddle\n.I COMMAND\n[\\fIARGUMENT\\fR]...\n" + roff_block(program.footer) +
          ".SH COMMANDS\n";
  for (const CommandHelp& command : commands) {
    page += ".SS " + command.name + "\n" + roff_line(command.summary);
    for (const OptionHelp& option : command.options) {
      page +=
          ".TP\n.B\n" + roff_line(std::string(trimmed(join(option.names, ", ") + " " + option.value_name)));
      page += roff_line(option.help);
    }
    page += roff_block(command.footer);
  }
  return page;
}

std::string bash_completion(const std::vector<CommandHelp>& commands) {
  std::string names;
  std::string branches;
  for (const CommandHelp& command : commands) {
    names += command.name + " ";
    std::string options;
    for (const OptionHelp& option : command.options) {
      for (const std::string& name : option.names) options += name.starts_with("--") ? name + " " : "";
    }
    branches += fmt::format("      {}) words='{}' ;;\n", command.name, trimmed(options));
  }
  return fmt::format(R"(# Bash completion for twiddle. What is no command or option completes as a file.
_twiddle() {{
  local typed=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}help'
  elif [[ $typed == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}}
complete -o default -F _twiddle twiddle
)",
                     names, branches);
}

}  // namespace

void add_describe_command(CommandLine& program) {
  const auto folder = std::make_shared<std::string>();
  Command& command = program.add("describe", "Write twiddle.1 and twiddle.bash");
  command.hide();
  command.option("FOLDER", "", folder.get(), "Where to").required();
  command.action([folder, &program] {
    const std::vector<CommandHelp> commands = program.help_of_commands();
    write_file(*folder + "/twiddle.1", man_page(program.help(), commands));
    write_file(*folder + "/twiddle.bash", bash_completion(commands));
    return ExitStatus::ok;
  });
}

}  // namespace twiddle::bench
