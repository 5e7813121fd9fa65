package dev.tenon.installer.internal.maven;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tenon.installer.internal.pom.PluginDependencies;
import dev.tenon.installer.internal.pom.Pom;
import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.aether.ConfigurationProperties;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.internal.impl.LocalPathComposer;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.repository.RepositoryPolicy;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.VersionRangeRequest;
import org.eclipse.aether.resolution.VersionRangeResult;
import org.eclipse.aether.supplier.RepositorySystemSupplier;
import org.eclipse.aether.supplier.SessionBuilderSupplier;
import org.eclipse.aether.transfer.MetadataNotFoundException;
import org.eclipse.aether.util.repository.ChainedWorkspaceReader;
import org.eclipse.aether.util.repository.SimpleArtifactDescriptorPolicy;
import org.eclipse.aether.version.Version;

/**
 * Maven Resolver for one request of one thread. Each method takes the names of the repositories to
 * ask, and throws a failure as a {@link ResultException}.
 *
 * <p>It has a cache of its own, because Maven's local repository holds files whose checksums nobody
 * has checked.
 */
public final class MavenSession implements AutoCloseable {
  private final RepositorySystem system;
  private final RepositorySystemSession.CloseableSession session;
  private final Repositories repositories;
  private final EmbeddedPoms embeddedPoms;
  private final SessionCache cache = new SessionCache();

  /**
   * Runs the resolver, so that a caller can be cancelled while that is stuck in reading a socket.
   */
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(
          body -> {
            Thread thread = new Thread(body, "tenon-installer");
            thread.setDaemon(true);
            return thread;
          });

  private interface Call<T> {
    T with(List<RemoteRepository> repositories) throws RepositoryException;
  }

  /** Reads Maven's settings. It contacts nobody yet. */
  public MavenSession(MavenOptions options) throws IOException {
    MavenSettings settings = MavenSettings.read(options.settings());
    repositories = new Repositories(settings, options.allowHttp());
    embeddedPoms = new EmbeddedPoms(options.cache().resolve("poms"));
    system =
        new RepositorySystemSupplier() {
          @Override
          protected LocalPathComposer createLocalPathComposer() {
            return Coordinates.guarding(super.createLocalPathComposer());
          }
        }.get();
    int timeout = (int) Math.min(Integer.MAX_VALUE, options.timeout().toMillis());
    RepositorySystemSession.SessionBuilder builder =
        new SessionBuilderSupplier(system)
            .get()
            .withLocalRepositoryBaseDirectories(options.cache().resolve("repository"))
            .setWorkspaceReader(
                new ChainedWorkspaceReader(
                    new SdkBom(options.cache().resolve("poms")), embeddedPoms))
            .setCache(cache)
            .setOffline(options.offline() || settings.isOffline())
            .setSystemProperties(propertiesForPoms())
            .setIgnoreArtifactDescriptorRepositories(true)
            .setArtifactDescriptorPolicy(new SimpleArtifactDescriptorPolicy(false, false))
            .setChecksumPolicy(RepositoryPolicy.CHECKSUM_POLICY_FAIL)
            .setMetadataUpdatePolicy(RepositoryPolicy.UPDATE_POLICY_ALWAYS)
            .setTransferListener(new Downloads())
            .setConfigProperty("aether.checksums.checksumAlgorithms", "SHA-256,SHA-1,SHA-512")
            .setConfigProperty("aether.offline.protocols", "file")
            // Else it asks every repository for a list of its contents that few have.
            .setConfigProperty("aether.remoteRepositoryFilter.prefixes", false)
            .setConfigProperty(ConfigurationProperties.USER_AGENT, "Tenon")
            .setConfigProperty(ConfigurationProperties.CONNECT_TIMEOUT, timeout)
            .setConfigProperty(ConfigurationProperties.REQUEST_TIMEOUT, timeout)
            // Else a busy server can make it wait five minutes before each of its three retries.
            .setConfigProperty(ConfigurationProperties.HTTP_RETRY_HANDLER_INTERVAL_MAX, timeout)
            // It would take a 404 in that format for a failure, and not for a missing file.
            .setConfigProperty(ConfigurationProperties.HTTP_SEND_RFC9457_ACCEPT, false);
    settings
        .httpHeaders()
        .forEach(
            (server, headers) ->
                builder.setConfigProperty(
                    ConfigurationProperties.HTTP_HEADERS + "." + server, headers));
    session = builder.build();
  }

  /**
   * Returns what profiles are activated by. A pom could put anything else into a request's path.
   */
  private static Map<String, String> propertiesForPoms() {
    return Stream.of(
            "java.version",
            "java.specification.version",
            "java.home",
            "os.name",
            "os.arch",
            "os.version")
        .collect(Collectors.toMap(name -> name, System::getProperty));
  }

  /**
   * Returns the names of repositories in the form that the other methods take and that may be
   * stored.
   */
  public List<String> normalize(List<String> names) {
    return names.stream().map(repositories::normalize).distinct().toList();
  }

  /** Returns the published versions of an artifact, newest first. */
  public List<String> versionsOf(Artifact artifact, List<String> from) {
    return call(
        from,
        asked -> {
          VersionRangeResult listed =
              system.resolveVersionRange(
                  session, new VersionRangeRequest(artifact.setVersion("(,)"), asked, null));
          for (Exception failure : listed.getExceptions()) {
            if (!(failure
                instanceof MetadataNotFoundException)) { // The newest may be the one unseen.
              throw new RepositoryException("", failure);
            }
          }
          return listed.getVersions().stream()
              .sorted(Comparator.reverseOrder())
              .map(Version::toString)
              .toList();
        });
  }

  /** Downloads an artifact unless it is cached. Returns nothing if no repository has it. */
  public Optional<Artifact> find(Artifact artifact, List<String> from) {
    return call(
        from,
        asked -> {
          try {
            return Optional.of(
                system
                    .resolveArtifact(session, new ArtifactRequest(artifact, asked, null))
                    .getArtifact());
          } catch (ArtifactResolutionException e) {
            if (PluginDependencies.isMissing(e) || asked.isEmpty()) {
              return Optional.empty();
            }
            throw e;
          }
        });
  }

  /** Returns the error for something that none of these repositories has. */
  public BaseError notFound(String what, List<String> from) {
    return Downloads.notFound(what, session.isOffline(), repositories.of(from));
  }

  /** Returns where the cache has an artifact, if it has it. */
  public Path cachePathOf(Artifact artifact) {
    RemoteRepository any = new RemoteRepository.Builder("any", "default", "file:/").build();
    return session.getLocalRepositoryManager().getAbsolutePathForRemoteArtifact(artifact, any, "");
  }

  /** Reads the pom of a published artifact. */
  public Pom pomOf(Artifact artifact, List<String> from) {
    return call(from, asked -> new PluginDependencies(system, session, asked).pomOf(artifact));
  }

  /** Reads the pom that Maven has put into a plugin's JAR or ZIP, if there is just one. */
  public Pom pomIn(Path file, List<String> from) {
    Optional<Artifact> artifact = Result.attempt(() -> embeddedPoms.extract(file)).orThrow();
    return artifact.map(found -> pomOf(found, from)).orElse(Pom.EMPTY);
  }

  /** See {@link PluginDependencies#pluginsOf}. */
  public Map<Id, Artifact> pluginsOf(Pom pom, List<String> from) {
    return call(from, asked -> new PluginDependencies(system, session, asked).pluginsOf(pom));
  }

  /** See {@link PluginDependencies#librariesOf}. */
  public Map<String, Artifact> librariesOf(Pom pom, List<String> from) {
    return call(from, asked -> new PluginDependencies(system, session, asked).librariesOf(pom));
  }

  private <T> T call(List<String> from, Call<T> call) {
    List<RemoteRepository> asked = repositories.of(from);
    Future<T> answer = worker.submit(() -> call.with(asked));
    while (true) {
      Jobs.throwIfCancelled();
      try {
        return answer.get(100, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        // Look for a cancellation again.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new ResultException(new CancelledError("the download was interrupted"));
      } catch (ExecutionException e) {
        Jobs.throwIfCancelled();
        throw new ResultException(
            e.getCause() instanceof RepositoryException failure
                ? Downloads.explain(failure, asked)
                : BaseError.from(requireNonNull(e.getCause())));
      }
    }
  }

  /** Closes the connections, which ends a download that is stuck, and lets that delete its file. */
  @Override
  public void close() {
    cache.close();
    session.close();
    worker.shutdown();
    var unused = Uninterruptibles.awaitTerminationUninterruptibly(worker, Duration.ofSeconds(1));
    system.shutdown();
  }
}
