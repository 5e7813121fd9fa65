package dev.tenon.plugins;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Lifetime;
import dev.tenon.plugins.internal.PluginLoader;
import java.lang.ref.Reference;
import java.util.List;

/** What the host keeps of a stopped plugin. The reference is empty for one on the class path. */
record Remains(
    Id plugin, Lifetime lifetime, Reference<PluginLoader> loader, List<BaseError> errors) {}
