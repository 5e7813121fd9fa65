package dev.tenon.distribution;

import static dev.tenon.distribution.Call.CHECKOUT;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the manual true to the code. */
class ManualTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?ms)^ *```java\n(.*?)^ *```");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:|#)([^)#\\s]+)");

  private static List<Path> filesEndingWith(String ending) throws IOException {
    try (Stream<Path> files = Files.walk(CHECKOUT)) {
      return files
          .filter(file -> file.toString().endsWith(ending))
          .filter(
              file -> !CHECKOUT.relativize(file).toString().matches("(.*[/\\\\])?target[/\\\\].*"))
          .toList();
    }
  }

  private static String unindented(String code) {
    return code.lines().map(String::strip).collect(joining("\n", "\n", "\n"));
  }

  @Test
  void everyParagraphOfEveryCodeSampleIsInASourceFile() throws IOException {
    StringBuilder sources = new StringBuilder();
    for (Path file : filesEndingWith(".java")) {
      sources.append(unindented(Files.readString(file)));
    }
    // The host's tests compile the project that `tenon new` writes.
    for (Path file : filesEndingWith(".java.template")) {
      sources.append(unindented(Files.readString(file)));
    }
    List<String> found = new ArrayList<>();
    List<String> strays = new ArrayList<>();
    for (Path page : filesEndingWith(".md")) {
      Matcher block = JAVA_BLOCK.matcher(Files.readString(page));
      while (block.find()) {
        for (String paragraph : block.group(1).split("\n\\s*\n", -1)) {
          boolean compiled = sources.indexOf(unindented(paragraph)) >= 0;
          (compiled ? found : strays).add(page.getFileName() + ":\n" + paragraph);
        }
      }
    }
    assertThat(strays).isEmpty();
    assertThat(found).isNotEmpty();
  }

  @Test
  void everyLinkLeadsToAFileAndTheReadmeListsEveryPage() throws IOException {
    String readme = Files.readString(CHECKOUT.resolve("README.md"));
    for (Path page : filesEndingWith(".md")) {
      Matcher link = LINK.matcher(Files.readString(page));
      while (link.find()) {
        assertThat(page.resolveSibling(link.group(1))).as("a link in %s", page).exists();
      }
      if (page.getParent().equals(CHECKOUT.resolve("docs"))) {
        assertThat(readme).contains("(docs/" + page.getFileName() + ")");
      }
    }
  }
}
