package dev.tenon.installer.internal.maven;

import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.ResultException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.maven.settings.Mirror;
import org.apache.maven.settings.Profile;
import org.apache.maven.settings.Repository;
import org.apache.maven.settings.Server;
import org.apache.maven.settings.Settings;
import org.apache.maven.settings.building.DefaultSettingsBuilderFactory;
import org.apache.maven.settings.building.DefaultSettingsBuildingRequest;
import org.apache.maven.settings.building.SettingsBuildingException;
import org.apache.maven.settings.building.SettingsBuildingRequest;
import org.apache.maven.settings.building.SettingsProblem;
import org.codehaus.plexus.util.xml.XmlStreamReader;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.repository.Authentication;
import org.eclipse.aether.repository.Proxy;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.util.repository.AuthenticationBuilder;
import org.eclipse.aether.util.repository.DefaultMirrorSelector;
import org.eclipse.aether.util.repository.DefaultProxySelector;
import org.jspecify.annotations.Nullable;
import org.sonatype.plexus.components.cipher.DefaultPlexusCipher;
import org.sonatype.plexus.components.sec.dispatcher.DefaultSecDispatcher;
import org.sonatype.plexus.components.sec.dispatcher.SecDispatcherException;

/** The mirrors, proxies, credentials and repositories in Maven's {@code settings.xml}. */
final class MavenSettings {
  /** Maven's own ban on plain http. The installer has a rule for that which the user can lift. */
  private static final String HTTP_BLOCKER = "maven-default-http-blocker";

  private final Settings settings;
  private final Path securityFile;

  private MavenSettings(Settings settings, Path file) {
    this.settings = settings;
    this.securityFile = file.resolveSibling("settings-security.xml");
  }

  /**
   * Reads {@code named} alone; or else the user's file and that of {@code $MAVEN_HOME}, if they
   * exist.
   */
  @SuppressWarnings("deprecation") // The request takes no other kind of source.
  static MavenSettings read(@Nullable Path named) throws IOException {
    Path file =
        named != null
            ? named.toRealPath()
            : Path.of(System.getProperty("user.home"), ".m2", "settings.xml");
    SettingsBuildingRequest request =
        new DefaultSettingsBuildingRequest().setSystemProperties(System.getProperties());
    if (Files.exists(file)) {
      request.setUserSettingsSource(
          new org.apache.maven.settings.building.StringSettingsSource(
              decode(file), file.toString()));
    }
    String home = System.getenv("MAVEN_HOME");
    if (named == null && home != null) {
      request.setGlobalSettingsFile(Path.of(home, "conf", "settings.xml").toFile());
    }
    try {
      return new MavenSettings(
          new DefaultSettingsBuilderFactory().newInstance().build(request).getEffectiveSettings(),
          file);
    } catch (SettingsBuildingException e) {
      SettingsProblem problem =
          e.getProblems().stream()
              .min(Comparator.comparing(SettingsProblem::getSeverity))
              .orElseThrow();
      // The XML parser quotes the text before a fault, and that may be a password.
      String message =
          problem.getException() == null ? problem.getMessage() : "this is not well-formed XML";
      throw new ResultException(
          new FileFormatError(
              problem.getSource(),
              Math.max(0, problem.getLineNumber()),
              Math.max(0, problem.getColumnNumber()),
              "",
              message));
    }
  }

  /**
   * Reads XML in any encoding, which Maven's reader does not, and drops the name of the encoding.
   */
  private static String decode(Path file) throws IOException {
    StringWriter text = new StringWriter();
    try (Reader in = new XmlStreamReader(file.toFile())) {
      in.transferTo(text);
    }
    return text.toString().replaceFirst("^\uFEFF?(<\\?xml[^>]*>)?", "");
  }

  boolean isOffline() {
    return settings.isOffline();
  }

  /** Returns the repositories of the profiles that are active by name or by default. */
  List<Repository> activeRepositories() {
    return settings.getProfiles().stream()
        .filter(this::isActive)
        .flatMap(profile -> profile.getRepositories().stream())
        .toList();
  }

  private boolean isActive(Profile profile) {
    return settings.getActiveProfiles().contains(profile.getId())
        || (profile.getActivation() != null && profile.getActivation().isActiveByDefault());
  }

  /**
   * Returns the Id under which the settings know this address, or a server named after its host.
   */
  Optional<String> idOf(URI address) {
    Map<String, String> urls = new LinkedHashMap<>();
    settings.getMirrors().forEach(mirror -> urls.put(mirror.getId(), mirror.getUrl()));
    settings
        .getProfiles()
        .forEach(
            profile ->
                profile.getRepositories().forEach(each -> urls.put(each.getId(), each.getUrl())));
    return urls.entrySet().stream()
        .filter(each -> each.getValue().replaceFirst("/+$", "").equals(address.toString()))
        .map(Map.Entry::getKey)
        .findFirst()
        .or(
            () ->
                settings.getServers().stream()
                    .map(Server::getId)
                    .filter(id -> id.equals(address.getHost()))
                    .findFirst());
  }

  RemoteRepository mirrorOf(RemoteRepository repository) {
    DefaultMirrorSelector mirrors = new DefaultMirrorSelector();
    for (Mirror mirror : settings.getMirrors()) {
      if (!HTTP_BLOCKER.equals(mirror.getId())) {
        mirrors.add(
            mirror.getId(),
            mirror.getUrl(),
            mirror.getLayout(),
            false,
            mirror.isBlocked(),
            mirror.getMirrorOf(),
            mirror.getMirrorOfLayouts());
      }
    }
    return Objects.requireNonNullElse(mirrors.getMirror(repository), repository);
  }

  @Nullable Proxy proxyFor(RemoteRepository repository) {
    DefaultProxySelector proxies = new DefaultProxySelector();
    for (var proxy : settings.getProxies()) {
      if (proxy.isActive()) {
        proxies.add(
            new Proxy(
                proxy.getProtocol(),
                proxy.getHost(),
                proxy.getPort(),
                login(proxy.getId(), proxy.getUsername(), proxy.getPassword())),
            proxy.getNonProxyHosts());
      }
    }
    return proxies.getProxy(repository);
  }

  @Nullable Authentication loginFor(String id) {
    Server server = settings.getServer(id);
    return server == null ? null : login(id, server.getUsername(), server.getPassword());
  }

  /** Returns the {@code httpHeaders} of each server that has some, by its Id. Tokens go there. */
  Map<String, Map<String, String>> httpHeaders() {
    Map<String, Map<String, String>> all = new LinkedHashMap<>();
    for (Server server : settings.getServers()) {
      Xpp3Dom headers =
          server.getConfiguration() instanceof Xpp3Dom configuration
              ? configuration.getChild("httpHeaders")
              : null;
      if (headers != null) {
        Map<String, String> values = new LinkedHashMap<>();
        for (Xpp3Dom header : headers.getChildren()) {
          values.put(textOf(header, "name"), textOf(header, "value"));
        }
        values.remove("");
        all.putIfAbsent(server.getId(), values);
      }
    }
    return all;
  }

  private static String textOf(Xpp3Dom parent, String name) {
    Xpp3Dom child = parent.getChild(name);
    return child == null ? "" : Objects.requireNonNullElse(child.getValue(), "");
  }

  private @Nullable Authentication login(
      String id, @Nullable String user, @Nullable String password) {
    if (password != null && password.matches("\\$\\{env\\.\\w+}")) {
      throw new ResultException(
          new IllegalStateError(
              "the password of %s in Maven's settings is %s, which is not set"
                  .formatted(id, password)));
    }
    try {
      String plain =
          new DefaultSecDispatcher(new DefaultPlexusCipher(), Map.of(), securityFile.toString())
              .decrypt(password);
      return new AuthenticationBuilder().addUsername(user).addPassword(plain).build();
    } catch (SecDispatcherException e) {
      throw new ResultException(
          new IllegalStateError(
              "the password of %s in Maven's settings cannot be decrypted with %s"
                  .formatted(id, securityFile)));
    }
  }
}
