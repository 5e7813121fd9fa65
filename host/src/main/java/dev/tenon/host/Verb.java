package dev.tenon.host;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A call of the shell that takes a few words and no options. */
final class Verb implements Step {
  private final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);
  private final ToIntFunction<List<String>> action;

  private Verb(ToIntFunction<List<String>> action) {
    this.action = action;
  }

  /** Declares a call by its synopsis, such as {@code reload ID [PATH]}. */
  static CommandSpec of(String synopsis, String description, ToIntFunction<List<String>> action) {
    List<String> words = List.of(synopsis.split(" "));
    CommandSpec spec = new Verb(action).spec.name(words.get(0));
    spec.usageMessage().description(description);
    for (int i = 1; i < words.size(); i++) {
      boolean optional = words.get(i).startsWith("[");
      String label = words.get(i).replaceAll("\\W", "");
      spec.addPositional(
          PositionalParamSpec.builder()
              .index(String.valueOf(i - 1))
              .paramLabel(label)
              .arity(optional ? "0..1" : "1")
              .required(!optional)
              .type(label.equals("PATH") ? Path.class : String.class)
              .build());
    }
    return spec;
  }

  @Override
  public int run(Session session) {
    return action.applyAsInt(
        spec.positionalParameters().stream()
            .map(parameter -> parameter.<Object>getValue())
            .filter(Objects::nonNull)
            .map(Object::toString)
            .toList());
  }
}
