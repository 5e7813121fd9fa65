package dev.tenon.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpServer;
import dev.tenon.kernel.Id;
import dev.tenon.plugins.Commands;
import dev.tenon.plugins.Leak;
import dev.tenon.plugins.PluginHost;
import dev.tenon.plugins.UnloadReport;
import dev.tenon.registries.Classes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Uses the plugin in a folder through four versions, unloads it, and prints what is left. The
 * property {@code share} names packages to share.
 */
final class Application {
  private static final Id PLUGIN = Id.of("library");

  private Application() {}

  public static void main(String[] arguments) throws Exception {

    HttpServer server = serveTheAnswer();
    PluginHost.Builder builder = PluginHost.builder().noCache().verify();
    Stream.ofNullable(System.getProperty("share"))
        .flatMap(Pattern.compile(",")::splitAsStream)
        .forEach(builder::share);
    try (PluginHost host = builder.build()) {
      host.load(Path.of(arguments[0]))
          .orThrow()
          .warnings()
          .forEach(warning -> System.out.println("warning: " + warning));
      for (int version = 0; version < 4; version++) {
        System.out.println("extension: " + host.extensions(Callable.class).list().get(0).call());
        System.out.println("command: " + runCommand());
        System.out.println(
            "call: " + Classes.create(Id.of("library.work"), Callable.class).orThrow().call());
        UnloadReport report = (version < 3 ? host.reload(PLUGIN) : host.unload(PLUGIN)).orThrow();
        report.errors().forEach(error -> System.out.println("error: " + error.describe()));
        report.cleaned().forEach(thing -> System.out.println("cleaned: " + thing));
      }
      awaitNettysIdleThread();
      List<Leak> leaks = host.leaks();
      System.out.println(
          leaks.isEmpty() ? "freed" : leaks.stream().map(Leak::toString).collect(joining("\n")));
    } finally {
      server.stop(0);
    }
    System.exit(0); // A library that has leaked may have threads that are no daemons.
  }

  /** It ends by itself, a second after its last task. */
  private static void awaitNettysIdleThread() throws InterruptedException {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().startsWith("globalEventExecutor")) {
        thread.join();
      }
    }
  }

  private static String runCommand() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Commands.launch("work", List.of(), out, System.err).flatMap(job -> job.getResult()).orThrow();
    return out.toString(UTF_8);
  }

  private static HttpServer serveTheAnswer() throws IOException {
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 2);
          try (OutputStream body = exchange.getResponseBody()) {
            body.write("42".getBytes(UTF_8));
          }
        });
    server.start();
    System.setProperty("server", "http://127.0.0.1:" + server.getAddress().getPort());
    return server;
  }
}
