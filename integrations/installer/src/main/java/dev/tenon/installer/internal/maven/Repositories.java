package dev.tenon.installer.internal.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.ResultException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.model.interpolation.ModelInterpolator;
import org.apache.maven.settings.Repository;
import org.eclipse.aether.repository.Authentication;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.repository.RepositoryPolicy;
import org.eclipse.aether.util.repository.AuthenticationBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Turns the names that users give repositories into their addresses, with Maven's settings applied.
 * A name is a URL, {@code ID::URL}, a folder or {@code central}. For one thread.
 */
public final class Repositories {
  private static final String CENTRAL = "central";
  private static final Pattern WITH_ID = Pattern.compile("(\\w[\\w.-]*)::(.+)");
  private static final Pattern CREDENTIALS = Pattern.compile("(?<=://)(\\S*)@");
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");

  private final MavenSettings settings;
  private final boolean allowHttp;

  /** The credentials that were written into URLs, by the URL without them. */
  private final Map<String, Authentication> logins = new HashMap<>();

  Repositories(MavenSettings settings, boolean allowHttp) {
    this.settings = settings;
    this.allowHttp = allowHttp;
  }

  /** Returns the text without the user and password of a URL in it. */
  static String withoutCredentials(String text) {
    return text.startsWith("file:") ? text : CREDENTIALS.matcher(text).replaceAll("");
  }

  /**
   * Returns the form of a name that may be stored and shown: it is absolute, and has no password.
   */
  String normalize(String name) {
    Matcher withId = WITH_ID.matcher(name);
    return withId.matches()
        ? withId.group(1) + "::" + addressOf(withId.group(2))
        : name.equals(CENTRAL) ? name : addressOf(name).toString();
  }

  private URI addressOf(String text) {
    String url = withoutCredentials(text).replaceFirst("(?<=[^/:])/+$", "");
    if (!url.matches("(?s)[A-Za-z][\\w+.-]+:.*")) {
      return URI.create(
          Path.of(text).toAbsolutePath().normalize().toUri().toString().replaceFirst("/$", ""));
    }
    Matcher login = CREDENTIALS.matcher(text);
    if (!text.startsWith("file:") && login.find()) {
      String[] parts = login.group(1).split(":", 2);
      logins.put(
          url,
          new AuthenticationBuilder()
              .addUsername(decode(parts[0]))
              .addPassword(parts.length > 1 ? decode(parts[1]) : "")
              .build());
    }
    try {
      URI address = new URI(url.replace(" ", "%20"));
      if (url.startsWith("file:/")
          || (url.matches("https?://.*") && address.getRawAuthority() != null)) {
        return address;
      }
    } catch (URISyntaxException e) {
      // The error below says what is expected.
    }
    throw new ResultException(
        new IllegalArgumentError(
            "\"%s\" is no repository: give an https or file URL, a folder, or central"
                .formatted(url)));
  }

  private static String decode(String part) {
    return URLDecoder.decode(
        part.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  /** Returns the repositories with these normalized names, and then those in Maven's settings. */
  List<RemoteRepository> of(List<String> names) {
    List<RemoteRepository> all = new ArrayList<>();
    names.forEach(name -> all.add(named(name)));
    for (Repository each : settings.activeRepositories()) {
      all.add(
          new RemoteRepository.Builder(each.getId(), "default", addressOf(each.getUrl()).toString())
              .setReleasePolicy(policyOf(each.getReleases()))
              .setSnapshotPolicy(policyOf(each.getSnapshots()))
              .build());
    }
    Map<String, RemoteRepository> byUrl = new LinkedHashMap<>();
    all.stream()
        .map(this::reach)
        .forEach(each -> byUrl.merge(each.getUrl(), each, Repositories::joined));
    return List.copyOf(byUrl.values());
  }

  /** One mirror often stands for a repository of releases and for another of snapshots. */
  private static RemoteRepository joined(RemoteRepository first, RemoteRepository second) {
    return new RemoteRepository.Builder(first)
        .setReleasePolicy((first.getPolicy(false).isEnabled() ? first : second).getPolicy(false))
        .setSnapshotPolicy((first.getPolicy(true).isEnabled() ? first : second).getPolicy(true))
        .build();
  }

  /** Takes only whether it is enabled. The session decides about updates and checksums. */
  private static RepositoryPolicy policyOf(
      org.apache.maven.settings.@Nullable RepositoryPolicy declared) {
    return new RepositoryPolicy(
        declared == null || declared.isEnabled(),
        RepositoryPolicy.UPDATE_POLICY_DAILY,
        RepositoryPolicy.CHECKSUM_POLICY_FAIL);
  }

  private RemoteRepository named(String name) {
    if (name.equals(CENTRAL)) {
      return new RemoteRepository.Builder(
              CENTRAL, "default", ModelInterpolator.DEFAULT_MAVEN_REPO_CENTRAL_URL)
          .build();
    }
    Matcher withId = WITH_ID.matcher(name);
    boolean hasId = withId.matches();
    URI address = addressOf(hasId ? withId.group(2) : name);
    // The cache keeps each repository's list of versions under its Id, so no two may share one.
    String id =
        hasId
            ? withId.group(1)
            : settings
                .idOf(address)
                .orElse(UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString());
    return new RemoteRepository.Builder(id, "default", address.toString()).build();
  }

  /**
   * Applies the mirror, the proxy and the credentials. No mirror can stand in for a local folder.
   */
  private RemoteRepository reach(RemoteRepository named) {
    RemoteRepository target = named.getProtocol().equals("file") ? named : settings.mirrorOf(named);
    if (target.isBlocked()) {
      throw new ResultException(
          new IllegalStateError(
              "the mirror %s in Maven's settings blocks %s"
                  .formatted(target.getId(), named.getUrl())));
    }
    URI address = addressOf(target.getUrl());
    String url = address.toString();
    if (url.startsWith("http:")
        && !allowHttp
        && !LOOPBACK.matcher(String.valueOf(address.getHost())).matches()) {
      throw new ResultException(
          new IllegalArgumentError(
              url
                  + " is plain http, so anyone on the way could change the plugins: use https, or consent with --allow-http"));
    }
    return new RemoteRepository.Builder(target)
        .setUrl(url)
        .setProxy(settings.proxyFor(target))
        .setAuthentication(
            logins.containsKey(url) ? logins.get(url) : settings.loginFor(target.getId()))
        .build();
  }
}
