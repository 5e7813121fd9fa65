package dev.tenon.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.MemoryError;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The three streams of a run. Results go to {@code out}; all else goes to {@code err}.
 *
 * @param isInteractive whether a person types and reads here
 */
record Terminal(
    InputStream in, PrintStream out, PrintStream err, boolean isInteractive, ProgressBar progress) {

  static Terminal ofProcess() {
    return of(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        isTerminal(0),
        isTerminal(2) && !"dumb".equals(System.getenv("TERM")));
  }

  static Terminal of(
      InputStream in,
      OutputStream out,
      OutputStream err,
      boolean isInteractive,
      boolean canRedraw) {
    ProgressBar bar = new ProgressBar(canRedraw ? new PrintStream(err, true, UTF_8) : null);
    return new Terminal(
        in,
        new PrintStream(bar.makingWayFor(out), true, UTF_8),
        new PrintStream(bar.makingWayFor(err), true, UTF_8),
        isInteractive,
        bar);
  }

  /** System.console() says nothing of stderr, and in some JDKs it exists for pipes too. */
  @SuppressWarnings("SystemConsoleNull") // Only the fallback where there is no /proc.
  private static boolean isTerminal(int descriptor) {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return System.console() != null;
    }
  }

  void println(String line) {
    out.print(printable(line) + "\n");
  }

  void warn(String message) {
    err.print("tenon: warning: " + printable(message) + "\n");
  }

  void report(BaseError error, boolean debug) {
    err.print("tenon: " + printable(debug ? error.toString() : error.describe()) + "\n");
    if (error instanceof MemoryError) {
      err.print("tenon: memory ran out: give the JVM more, as with TENON_OPTS=-Xmx4g\n");
    }
    if (debug) {
      printTraces(error);
    }
  }

  private void printTraces(BaseError error) {
    if (!error.stackTrace().isEmpty()) {
      err.print(printable(error.headline()) + "\n");
      error.stackTrace().forEach(frame -> err.print("\tat " + frame + "\n"));
    }
    error.cause().ifPresent(this::printTraces);
    error.nested().forEach(this::printTraces);
  }

  /** Prints the rows with their columns aligned. */
  void table(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], printable(row.get(i)).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        String cell = printable(row.get(i));
        line.append(cell.replace("\n", "\n" + " ".repeat(line.length())));
        line.append(" ".repeat(widths[i] - cell.length() + 2));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    out.print(text);
  }

  /** Spells out control characters, so that a name from a file cannot steer the terminal. */
  static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) && c != '\n' && c != '\t') {
        safe.append("\\u%04x".formatted((int) c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }
}
