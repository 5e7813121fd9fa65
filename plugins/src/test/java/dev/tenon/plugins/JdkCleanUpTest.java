package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Probe;
import dev.tenon.kernel.Id;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What plugins leave in the JDK's registries, caches and threads. */
class JdkCleanUpTest extends HostFixture {
  private static final Id A = Id.of("a");
  private static final String DRIVER =
      """
      public class Db implements java.sql.Driver {
        static { Result.attempt(() -> java.sql.DriverManager.registerDriver(new Db())).orThrow(); }
        public boolean acceptsURL(String url) { return url.equals("jdbc:" + getClass().getPackageName()); }
        public java.sql.Connection connect(String url, Properties p) { return null; }
        public java.sql.DriverPropertyInfo[] getPropertyInfo(String url, Properties p) { return null; }
        public int getMajorVersion() { return 1; }
        public int getMinorVersion() { return 0; }
        public boolean jdbcCompliant() { return false; }
        public java.util.logging.Logger getParentLogger() { return null; }
      }\
      """;
  private static final String DRIVERS = "META-INF/services/java.sql.Driver";

  /** Reloads and unloads the plugin, which must be freed, and returns what the unload cleaned. */
  private List<String> cleanedAfter(TestJar jar) throws IOException {
    host.load(jar.into(folder)).orThrow();
    assertThat(host.reload(A).orThrow().errors()).isEmpty();
    UnloadReport report = host.unload(A).orThrow();
    assertThat(report.errors()).isEmpty();
    assertThat(host.leaks()).isEmpty();
    return report.cleaned();
  }

  @Test
  void aDriverIsFoundByEveryVersionAndItsNamesakeInAnotherPluginStays() throws IOException {
    String find = "java.sql.DriverManager.getDriver(\"jdbc:db\")";
    byte[] service = "db.Db".getBytes(UTF_8);
    host.load(
            plugin("b", "1")
                .add("db", DRIVER)
                .resource(DRIVERS, service)
                .add(greeter("b.g", "G", find))
                .into(folder))
        .orThrow();

    assertThat(
            cleanedAfter(
                hooks("a", "1", find + ";", "").add("db", DRIVER).resource(DRIVERS, service)))
        .containsExactly("a: the JDBC driver db.Db");
    assertThat(greet("b.g")).startsWith("db.Db@");
  }

  @Test
  void aDriverThatDoesNotLoadIsAWarning() throws IOException {
    PluginInfo info =
        host.load(plugin("a", "1").resource(DRIVERS, "no.Such".getBytes(UTF_8)).into(folder))
            .orThrow();

    assertThat(info.warnings()).singleElement().asString().contains("JDBC driver", "no.Such");
  }

  @Test
  void mbeansPlainAndWrapped() throws IOException {
    String start =
        """
        var server = java.lang.management.ManagementFactory.getPlatformMBeanServer();
        server.registerMBean(new Stats(), new javax.management.ObjectName("a:type=Plain"));
        server.registerMBean(new javax.management.StandardMBean(new Stats(), StatsMBean.class),
            new javax.management.ObjectName("a:type=Wrapped"));\
        """;
    TestJar jar =
        hooks("a", "1", start, "")
            .add("public interface StatsMBean { int getCount(); }")
            .add(
                "public class Stats implements StatsMBean { public int getCount() { return 1; } }");

    assertThat(cleanedAfter(jar))
        .containsExactly("a: the MBean a:type=Plain", "a: the MBean a:type=Wrapped");
  }

  @Test
  void securityProviders() throws IOException {
    String start =
        "if (java.security.Security.addProvider(new java.security.Provider(\"Mine\", \"1\", \"\") {}) < 0) throw new Error();";

    assertThat(cleanedAfter(hooks("a", "1", start, "")))
        .containsExactly("a: the security provider Mine");
  }

  @Test
  void imageProvidersAreRegisteredFromServiceFiles() throws IOException {
    TestJar jar =
        plugin("a", "1")
            .add(
                """
                public class Spi extends javax.imageio.spi.ImageInputStreamSpi {
                  public Spi() { super("a", "1", Spi.class); }
                  public String getDescription(Locale locale) { return ""; }
                  public javax.imageio.stream.ImageInputStream createInputStreamInstance(Object in, boolean cache, java.io.File folder) { return null; }
                }\
                """)
            .resource(
                "META-INF/services/javax.imageio.spi.ImageInputStreamSpi", "a.Spi".getBytes(UTF_8));

    assertThat(cleanedAfter(jar)).containsExactly("a: the ImageIO provider a.Spi");
  }

  @Test
  void theIntrospectorsCachesOfEveryThreadGroup() throws IOException {
    String start =
        """
        Callable<?> inspect = () -> java.beans.Introspector.getBeanInfo(Main.class).getMethodDescriptors();
        inspect.call();
        ((ExecutorService) Probe.KEPT.get(0)).submit(inspect).get();\
        """;
    ExecutorService other =
        Executors.newSingleThreadExecutor(task -> new Thread(new ThreadGroup("other"), task));
    other.execute(() -> {});
    Probe.KEPT.add(other);

    assertThat(cleanedAfter(hooks("a", "1", start, "")))
        .containsExactly("a: the caches of the JavaBeans Introspector");
    other.shutdown();
  }

  @Test
  void loggingHandlersAndFilters() throws IOException {
    Logger logger = Logger.getLogger("test.clean");
    String start =
        """
        var logger = java.util.logging.Logger.getLogger("test.clean");
        logger.setFilter(entry -> true);
        logger.addHandler(new java.util.logging.StreamHandler() { public void close() { Probe.log("closed"); } });\
        """;

    assertThat(cleanedAfter(hooks("a", "1", start, "")))
        .containsExactly(
            "a: the logging filter on the logger test.clean",
            "a: the logging handler a.Main$1 on the logger test.clean");
    assertThat(Probe.LOG).containsExactly("closed", "closed");
    assertThat(logger.getHandlers()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"equals(new Pair(null, 1))", "hashCode()", "toString()"})
  void theCacheBehindTheMethodsOfRecords(String call) throws IOException {
    TestJar jar =
        hooks("a", "1", "new Pair(new Main(), 1)." + call + ";", "")
            .add("record Pair(Main main, int n) {}");

    assertThat(cleanedAfter(jar)).containsExactly("a: the JDK's cache of record methods");
  }

  @Test
  void aLibrarysThreadLocalsKeepTheirValuesForEachThreadAndHoldNothing() throws IOException {
    String start =
        """
        for (ThreadLocal<Object> local : org.library.Locals.ALL) {
          Object first = local.get();
          local.set(this);
          FutureTask<Object> reading = new FutureTask<>(local::get);
          Thread reader = new Thread(reading);
          reader.start();
          reader.join();
          Object other = reading.get();
          boolean kept = local.get() == this;
          local.remove();
          Probe.log(Arrays.asList(first, other, kept, local.get()));
          local.set(this);
        }\
        """;
    String locals =
        """
        public class Locals {
          public static final List<ThreadLocal<Object>> ALL = List.of(
              new ThreadLocal<>(),
              ThreadLocal.withInitial(() -> "supplied"),
              new ThreadLocal<>() {
                protected Object initialValue() { return "own"; }
                public Object get() { return super.get(); }
              },
              Optional.<ThreadLocal<Object>>empty().orElseGet(ThreadLocal::new),
              new InheritableThreadLocal<>() {
                protected Object childValue(Object parent) { return "child of " + parent.getClass().getSimpleName(); }
              });
        }\
        """;

    assertThat(cleanedAfter(hooks("a", "1", start, "").add("org.library", locals))).isEmpty();
    assertThat(Probe.LOG)
        .startsWith(
            "[null, null, true, null]",
            "[supplied, supplied, true, supplied]",
            "[own, own, true, own]",
            "[null, null, true, null]",
            "[null, child of Main, true, null]");
  }

  @Test
  void aDependencysThreadLocalLetsGoOfTheValuesOfThreadsThatHaveEnded() throws IOException {
    Path base =
        plugin("base", "1")
            .add(
                "org.library",
                "public class Context { public static final ThreadLocal<Object> VALUE = new ThreadLocal<>(); }")
            .into(folder);
    host.load(base).orThrow();
    String start =
        "Thread thread = new Thread(() -> org.library.Context.VALUE.set(this)); thread.start(); thread.join();";

    assertThat(cleanedAfter(hooks("a", "1", start, "", requires("base")).against(base))).isEmpty();
  }

  @Test
  void aThreadOfTheApplicationThatItStartedGetsTheApplicationsLoader() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor(task -> new Thread(task, "shared"));
    Probe.KEPT.add(pool);
    host.load(
            hooks("a", "1", "((ExecutorService) Probe.KEPT.get(0)).submit(() -> {}).get();", "")
                .into(folder))
        .orThrow();

    UnloadReport report = host.unload(A).orThrow();

    assertThat(report.leaks()).isEmpty();
    assertThat(report.cleaned()).contains("a: the context class loader of the thread \"shared\"");
    assertThat(pool.submit(() -> Thread.currentThread().getContextClassLoader()).get())
        .isSameAs(getClass().getClassLoader());
    pool.shutdown();
  }

  @Test
  void oneThatAComponentStartedHoldsNothing() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Probe.KEPT.add(pool);
    host.load(
            plugin("a", "1")
                .add(
                    greeter(
                        "a.g", "G", "((ExecutorService) Probe.KEPT.get(0)).submit(() -> 1).get()"))
                .into(folder))
        .orThrow();
    assertThat(greet("a.g")).isEqualTo("1");

    assertThat(host.unload(A).orThrow().leaks()).isEmpty();
    pool.shutdown();
  }

  @Test
  void oneThatIsBusyWithItsCodeGetsItAfterwards() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Probe.KEPT.add(pool);
    String start =
        """
        ((ExecutorService) Probe.KEPT.get(0)).execute(() -> {
          Probe.open("busy");
          Probe.await("unloaded");
          Probe.log(Thread.currentThread().getContextClassLoader() == Main.class.getClassLoader());
        });\
        """;
    host.load(hooks("a", "1", start, "").into(folder)).orThrow();
    Probe.await("busy");

    host.unload(A).orThrow();
    Probe.open("unloaded");

    while (pool.submit(() -> Thread.currentThread().getContextClassLoader()).get()
        != getClass().getClassLoader()) {
      Thread.onSpinWait();
    }
    assertThat(Probe.LOG).containsExactly("true");
    pool.shutdown();
  }

  @Test
  void beingTheFirstToUseAPartOfTheJdkHarmsNobody() throws Exception {
    Path driver =
        TestJar.in("host").add(DRIVER).resource(DRIVERS, "host.Db".getBytes(UTF_8)).into(temporary);
    String start =
        """
        java.sql.DriverManager.getDrivers();
        java.util.prefs.Preferences.userRoot().put("first", "plugin");
        javax.imageio.ImageIO.getReaderFormatNames();
        new CompletableFuture<Integer>().orTimeout(1, TimeUnit.MINUTES).complete(1);\
        """;
    hooks("a", "1", start, "").into(folder);
    Path preferences = temporary.resolve("preferences");
    Files.createDirectories(preferences.resolve(".java/.userPrefs"));
    List<String> options =
        List.of(
            "-Djava.util.prefs.userRoot=" + preferences,
            "-cp",
            System.getProperty("java.class.path") + File.pathSeparator + driver);

    assertThat(ChildJvm.run(Application.class, temporary.resolve("scratch"), options, folder))
        .endsWith("leaks []" + System.lineSeparator() + "host.Db");
    assertThat(preferences.resolve(".java/.userPrefs/prefs.xml")).content().contains("plugin");
  }

  @Test
  void aPluginThatUsesNoPartLoadsNone() throws Exception {
    hooks("a", "1", "", "").into(folder);

    assertThat(
            ChildJvm.run(
                Application.class,
                temporary.resolve("scratch"),
                List.of("-verbose:class"),
                folder,
                "only"))
        .contains("leaks []", "jrt:/java.base")
        .doesNotContain(
            "jrt:/java.sql", "jrt:/java.desktop", "jrt:/java.prefs", "jrt:/java.management");
  }

  static final class Application {
    private Application() {}

    public static void main(String[] arguments) throws Exception {
      try (PluginHost host = PluginHost.builder().share("com.example.app").noCache().build()) {
        host.loadAll(Path.of(arguments[0])).orThrow();
        System.out.println("leaks " + host.unloadAll().orThrow().leaks());
      }
      if (arguments.length == 1) {
        System.out.println(DriverManager.getDriver("jdbc:host").getClass().getName());
      }
    }
  }
}
