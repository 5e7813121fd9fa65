package dev.tenon.installer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.JobRef;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sonatype.plexus.components.cipher.DefaultPlexusCipher;

class HttpRepositoryTest extends InstallerFixture {
  private static final String LOGIN =
      "Basic " + Base64.getEncoder().encodeToString("ada:hunter@2".getBytes(UTF_8));

  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CountDownLatch stalled = new CountDownLatch(1);
  private HttpServer server;
  private String url;
  private volatile String fault = "";
  private volatile String faultyFile = "";
  private volatile boolean needsLogin;

  @BeforeEach
  void serve() throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    repository.plugin("a", "1");
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort() + "/maven";
  }

  @AfterEach
  void stop() {
    ended.countDown();
    server.stop(0);
    threads.shutdown();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      requests.add(exchange.getRequestURI().toString());
      Path file = repository.root.resolve(path.replaceFirst("/\\w+/", ""));
      String what = path.contains(faultyFile) ? fault : "";
      boolean isChecksum = path.endsWith(".sha1");
      if (needsLogin && !LOGIN.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
        exchange.getResponseHeaders().add("WWW-Authenticate", "Basic realm=\"test\"");
        exchange.sendResponseHeaders(401, -1);
      } else if (what.matches("\\d+")) {
        exchange.sendResponseHeaders(Integer.parseInt(what), -1);
      } else if (what.equals("busy once")) {
        fault = "";
        exchange.getResponseHeaders().add("Retry-After", "3600");
        exchange.sendResponseHeaders(503, -1);
      } else if (!Files.exists(file)
          && String.valueOf(exchange.getRequestHeaders().get("Accept")).contains("problem+json")) {
        exchange.getResponseHeaders().add("Content-Type", "application/problem+json");
        exchange.sendResponseHeaders(404, 0);
        exchange.getResponseBody().write("{\"status\": 404}".getBytes(UTF_8));
      } else if (!Files.exists(file) || (what.equals("no checksum") && isChecksum)) {
        exchange.sendResponseHeaders(404, -1);
      } else {
        byte[] content =
            what.equals("wrong checksum") && isChecksum
                ? "0".repeat(40).getBytes(UTF_8)
                : Files.readAllBytes(file);
        exchange.sendResponseHeaders(200, content.length);
        exchange
            .getResponseBody()
            .write(content, 0, what.matches("cut|stall") ? content.length / 2 : content.length);
        exchange.getResponseBody().flush();
        if (what.equals("stall")) {
          stalled.countDown();
          Result.attempt(() -> ended.await()).orThrow();
        }
      }
    }
  }

  private Result<Plan> installFrom(String name) {
    return builder().repository(name).build().install("test:a");
  }

  @ParameterizedTest
  @CsvSource({
    "500, a-2.jar, the server answered 500",
    "500, maven-metadata.xml, the server answered 500",
    "500, a-2.pom, the server answered 500",
    "407, a-2.jar, the proxy answered 407",
    "cut, a-2.jar, Premature end",
    "wrong checksum, a-2.jar, it does not match its checksum",
    "wrong checksum, a-2.pom, it does not match its checksum",
    "no checksum, a-2.jar, it has no checksum there"
  })
  void aFaultIsNamedChangesNothingAndIsNotRemembered(String kind, String file, String message)
      throws IOException {
    installFrom(url).orThrow();
    repository.plugin("a", "2");
    Map<String, Integer> before = files();
    faultyFile = file;
    fault = kind;

    assertThat(builder().build().update().error().message())
        .contains("cannot download", url, message);
    assertThat(files()).isEqualTo(before);

    fault = "";
    builder().build().update().orThrow();
    assertThat(running()).containsExactly("a 2");
  }

  @Test
  void aServerThatStallsIsGivenUp() throws IOException {
    fault = "stall";

    assertThat(
            builder()
                .repository(url)
                .timeout(Duration.ofMillis(200))
                .build()
                .install("test:a")
                .error()
                .message())
        .contains("the server has stalled");
    assertThat(files()).isEmpty();
  }

  @Test
  void aStalledDownloadCanBeCancelled() throws InterruptedException {
    fault = "stall";
    faultyFile = "a-1.jar";
    Installer patient = builder().repository(url).timeout(Duration.ofHours(1)).build();
    JobRef<Plan> job = JobRef.create(() -> patient.install("test:a")).enqueue(JobQueue.io());
    stalled.await();

    job.cancel();

    assertThat(job.getResult().error()).isInstanceOf(CancelledError.class);
  }

  @Test
  void aCancelledRequestClosesItsConnection() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, server.getAddress().getAddress())) {
      Installer patient =
          builder()
              .repository("http://127.0.0.1:" + silent.getLocalPort())
              .timeout(Duration.ofHours(1))
              .build();
      JobRef<Plan> job = JobRef.create(() -> patient.install("test:a")).enqueue(JobQueue.io());
      silent.setSoTimeout(30_000);
      try (Socket connection = silent.accept()) {
        connection.setSoTimeout(30_000);
        assertThat(connection.getInputStream().read()).isEqualTo('G');

        job.cancel();

        assertThat(job.getResult().error()).isInstanceOf(CancelledError.class);
        try {
          connection.getInputStream().readAllBytes(); // It times out if the connection is open.
        } catch (SocketException reset) {
          // The pool closes a connection that is in use by resetting it.
        }
      }
    }
  }

  @Test
  @Timeout(60)
  void aBusyServerIsAskedAgainNoLaterThanTheTimeout() {
    fault = "busy once";

    builder().repository(url).timeout(Duration.ofSeconds(2)).build().install("test:a").orThrow();

    assertThat(running()).containsExactly("a 1");
  }

  @Test
  void aRepositoryThatLacksThePluginIsPassedOver() {
    builder().repository(url + "/empty").repository(url).build().install("test:a").orThrow();

    assertThat(running()).containsExactly("a 1");
  }

  @Test
  void settingsMayBeUtf16AndAnUnsetVariableIsNamed() throws IOException {
    Files.writeString(
        settings,
        """
      <?xml version="1.0" encoding="UTF-16"?>
      <settings><servers><server><id>s</id><password>${env.TENON_UNSET}</password></server></servers></settings>
      """,
        StandardCharsets.UTF_16);

    assertThat(installFrom("s::" + url).error().message())
        .endsWith("is ${env.TENON_UNSET}, which is not set");
  }

  @Test
  void credentialsAreUsedButNeverShownOrStored() throws IOException {
    needsLogin = true;

    assertThat(installFrom(url).error().message()).contains("answered 401");
    assertThat(installFrom(url.replace("://", "://ada:hunter3@")).error().toString())
        .contains("answered 401")
        .doesNotContain("hunter");
    assertThat(installFrom("ftp://ada:hunter3@127.0.0.1/").error().toString())
        .contains("is no repository")
        .doesNotContain("hunter");
    installFrom(url.replace("://", "://ada:hunter%402@")).orThrow();
    assertThat(folder.resolve("tenon-lock.json")).content().contains(url).doesNotContain("hunter");

    Files.writeString(settings, "<settings><servers><server><password>hunter2</pasword>");
    assertThat(installFrom(url).error().toString())
        .contains("settings.xml:1")
        .doesNotContain("hunter");
  }

  @Test
  void mavensSettingsGiveTheMirrorAndItsEncryptedPassword() throws Exception {
    needsLogin = true;
    DefaultPlexusCipher cipher = new DefaultPlexusCipher();
    Files.writeString(
        temporary.resolve("settings-security.xml"),
        "<settingsSecurity><master>"
            + cipher.encryptAndDecorate("master", "settings.security")
            + "</master></settingsSecurity>");
    Files.writeString(
        settings,
        """
        <settings>
          <mirrors><mirror><id>office</id><mirrorOf>*</mirrorOf><url>%s</url></mirror></mirrors>
          <servers><server><id>office</id><username>ada</username><password>%s</password></server></servers>
        </settings>
        """
            .formatted(url, cipher.encryptAndDecorate("hunter@2", "master")));

    builder()
        .repository(url.replace("/maven", "/mirrored"))
        .repository("central")
        .build()
        .install("test:a")
        .orThrow();

    assertThat(requests).isNotEmpty().allMatch(path -> path.startsWith("/maven/"));
  }

  @Test
  void aServersHeadersGoToThatServerOnly() throws IOException {
    needsLogin = true;
    Files.writeString(
        settings,
        """
        <settings><servers><server><id>office</id><configuration><httpHeaders>
          <property><name>Authorization</name><value>%s</value></property>
        </httpHeaders></configuration></server></servers></settings>
        """
            .formatted(LOGIN));

    assertThat(installFrom("other::" + url).error().message()).contains("answered 401");
    installFrom("office::" + url).orThrow();

    assertThat(running()).containsExactly("a 1");
  }

  @Test
  void aRepositoryOfTheSettingsGivesOnlyTheKindOfVersionsThatItEnables() throws IOException {
    repository.plugin("b", "1-SNAPSHOT");
    String template =
        """
        <settings><profiles><profile><id>p</id><activation><activeByDefault>true</activeByDefault></activation>
          <repositories><repository><id>r</id><url>%1$s</url><%2$s><enabled>false</enabled></%2$s></repository></repositories>
        </profile></profiles></settings>
        """;

    Files.writeString(settings, template.formatted(url, "releases"));
    assertThat(builder().build().install("test:a").isOk()).isFalse();
    Files.writeString(settings, template.formatted(url, "snapshots"));
    assertThat(builder().build().install("test:b").isOk()).isFalse();
    builder().build().install("test:a").orThrow();

    assertThat(running()).containsExactly("a 1");
  }

  @Test
  void centralIsAnHttpsAddressWithoutAnyMirror() throws IOException {
    List<String> tunnels = new CopyOnWriteArrayList<>();
    try (ServerSocket proxy =
        new ServerSocket(0, 9, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      Files.writeString(
          settings,
          "<settings><proxies><proxy><id>p</id><host>127.0.0.1</host><port>%d</port></proxy></proxies></settings>"
              .formatted(proxy.getLocalPort()));
      threads.execute(() -> refuseTunnels(proxy, tunnels));

      // Only the proxy, which is this test's, sees the name.
      assertThat(installFrom("central").isOk()).isFalse();
    }

    assertThat(tunnels).isNotEmpty().allMatch(line -> line.matches("CONNECT [a-z.]+:443 .*"));
  }

  private static void refuseTunnels(ServerSocket proxy, List<String> firstLines) {
    while (!proxy.isClosed()) {
      try (Socket client = proxy.accept()) {
        firstLines.add(
            new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)).readLine());
        client
            .getOutputStream()
            .write("HTTP/1.1 403 No\r\nContent-Length: 0\r\n\r\n".getBytes(UTF_8));
      } catch (IOException closed) {
        return;
      }
    }
  }

  @Test
  void plainHttpNeedsConsentAndGoesThroughTheProxy() throws IOException {
    Files.writeString(
        settings,
        "<settings><proxies><proxy><id>p</id><host>127.0.0.1</host><port>%d</port></proxy></proxies></settings>"
            .formatted(server.getAddress().getPort()));
    String elsewhere =
        "http://repository.invalid/maven"; // Only the proxy, which is this server, sees the name.

    assertThat(installFrom(elsewhere).error().message()).contains("is plain http");
    assertThat(requests).isEmpty();
    builder().repository(elsewhere).allowHttp().build().install("test:a").orThrow();

    assertThat(requests).isNotEmpty().allMatch(request -> request.startsWith(elsewhere));
  }

  @Test
  void aRepositoryThatAPomNamesIsNotAsked() throws IOException {
    String head =
        "<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>a</artifactId><version>1</version><repositories><repository><id>x</id><url>"
            + url
            + "</url></repository></repositories>";
    for (String rest :
        List.of(
            "<dependencies>"
                + TestRepository.dependency("util", "1", "compile")
                + "</dependencies>",
            "<parent><groupId>test</groupId><artifactId>util</artifactId><version>1</version></parent>")) {
      repository.put(
          TestRepository.pathOf("a", "1", "pom"), (head + rest + "</project>").getBytes(UTF_8));

      assertThat(installer().install("test:a").error().message())
          .contains("test:util", "is not in file:");
      delete(temporary.resolve("cache"));
    }
    assertThat(requests).isEmpty();
  }

  @Test
  void offlineItUsesTheCacheAlone() throws IOException {
    installFrom(url).orThrow();
    installer().remove(Id.of("test.a")).orThrow();
    requests.clear();
    Installer offline = builder().repository(url).offline().build();

    offline.install("test:a").orThrow();

    assertThat(offline.install("test:b:1").error().message()).contains("is not in the cache");
    assertThat(requests).isEmpty();
  }
}
