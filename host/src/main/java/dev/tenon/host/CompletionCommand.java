package dev.tenon.host;

import java.io.IOException;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Prints completion for bash and zsh: source <(tenon completion)")
final class CompletionCommand implements Step {
  @Override
  public int run(Session session) throws IOException {
    String script = AutoComplete.bash("tenon", Grammar.ofTenon(new Options(), List.of()));
    session.terminal().out().print(script + Installation.resource("completion.bash"));
    return 0;
  }
}
