package dev.tenon.plugins;

import dev.tenon.kernel.BaseError;
import java.util.Optional;

/**
 * A change in the life of a plugin. Immutable.
 *
 * @param kind what happened
 * @param plugin the plugin; for a stop, as it was while it ran
 * @param error what went wrong, for a failure, and for a stop that was not clean
 */
public record PluginEvent(Kind kind, PluginInfo plugin, Optional<BaseError> error) {
  /** What can happen to a plugin. */
  public enum Kind {
    /** It runs, and its registrations are in place. */
    STARTED,
    /** It still works and is about to stop: drop its objects now. */
    STOPPING,
    /** Its registrations are gone. */
    STOPPED,
    /** It cannot run. */
    FAILED,
    /** A new version was refused or rolled back. */
    RELOAD_FAILED
  }
}
