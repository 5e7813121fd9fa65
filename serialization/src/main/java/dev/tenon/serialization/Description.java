package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.ResultException;
import dev.tenon.serialization.internal.Header;
import dev.tenon.serialization.internal.Name;
import dev.tenon.serialization.internal.Shape;
import dev.tenon.serialization.internal.Source;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a type is stored, compiled from its {@code describeIO}. It is cached on the type's own class,
 * so it goes when the class does. Immutable and thread-safe.
 *
 * <p>This class has the quick paths: members in their order, and nothing unknown. All else goes to
 * {@link MemberReader} and {@link MemberWriter}.
 */
final class Description implements Form {
  /**
   * A description that is compiled on first use, which lets a type have members of its own type.
   */
  static final class Lazy {
    private final Class<?> type;
    private final @Nullable TypeArguments arguments;
    private @Nullable Description description; // A benign race: its fields are final.

    Lazy(Class<?> type, @Nullable TypeArguments arguments) {
      this.type = type;
      this.arguments = arguments;
    }

    Description get() {
      Description known = description;
      if (known == null) {
        known = arguments == null ? of(type) : ofGeneric(arguments);
        description = known;
      }
      return known;
    }

    /** Kept data finds its type by the description, so racing threads must end up with one. */
    private Description ofGeneric(TypeArguments bound) {
      Description fresh = new Description(Introspection.draftOf(type, bound));
      synchronized (this) {
        if (description == null) {
          description = fresh;
        }
        return description;
      }
    }
  }

  /** The base components of an object, which are stored inside its last component's members. */
  interface Bases {
    void read(Reading in);

    /** Treats each component as one whose members are all missing. */
    void readNothing(Reading in);

    void write(Writing out);
  }

  private static final ClassValue<Description> CACHE =
      new ClassValue<>() {
        @Override
        protected Description computeValue(Class<?> type) {
          return new Description(Introspection.draftOf(type, TypeArguments.none()));
        }
      };

  final Class<?> type;
  final Draft draft;
  final List<Member<?, ?>> members;
  final Map<String, Member<?, ?>> byName = new LinkedHashMap<>();
  final Shape shape;
  final Header header;

  private final Supplier<?> factory;
  private final @Nullable Function<@Nullable Object[], Object> builder;

  /** Whether the members are independent of each other: no helper, condition or hook on one. */
  private final boolean regular;

  /** The version that the quick path reads: none unless the description is regular. */
  private final int quickVersion;

  /** The version in a header for which reading is only a walk over the members, or -1. */
  private final int bareVersion;

  private final int count;
  private final boolean hooked;
  private final Steps steps;

  private Description(Draft draft) {
    this.type = draft.type;
    this.draft = draft;
    this.members = List.copyOf(draft.members);
    members.forEach(member -> byName.put(member.name.text(), member));
    this.shape = new Shape(List.copyOf(byName.keySet()));
    this.header = Header.of(null, draft.version);
    this.factory = draft.factory != null ? draft.factory : Introspection.constructorOf(type);
    this.builder = draft.builder;
    this.regular =
        draft.holders.size() == 1
            && members.stream()
                .allMatch(
                    m -> m.branch == null && m.beforeWrite.isEmpty() && m.afterRead.isEmpty());
    this.quickVersion = regular ? draft.version : 0;
    this.count = members.size();
    Draft.Holder own = draft.holders.get(0);
    this.hooked =
        Stream.of(own.beforeRead, own.afterRead, own.beforeWrite, own.afterWrite, own.validate)
            .anyMatch(hooks -> !hooks.isEmpty());
    this.bareVersion = regular && !hooked ? header.version() : -1;
    this.steps = new Steps(members, builder != null);
  }

  static Description of(Class<?> type) {
    return CACHE.get(type);
  }

  /** Tells whether there is nothing to store and nothing to run. */
  boolean isBlank() {
    return members.isEmpty() && draft.legacy.isEmpty() && draft.version == 1 && regular && !hooked;
  }

  /** Returns the generated code, if there is some yet and an object needs nothing else. */
  Steps.@Nullable Walk bareWalk() {
    return bareVersion >= 0 ? steps.unrolled() : null;
  }

  @Override
  public boolean isMutable() {
    return builder == null;
  }

  @Override
  public Object create() {
    return requireNonNull(factory.get(), "the factory returned null");
  }

  Object build(@Nullable Object[] values) {
    return requireNonNull(requireNonNull(builder).apply(values), "the constructor returned null");
  }

  /** Reads an object that has no header. */
  Object read(Reading in, int start) {
    return fill(in, builder == null ? create() : null, Header.PLAIN, start);
  }

  @Override
  public Object fill(Reading in, @Nullable Object instance, Header stored, int start) {
    Object object = fill(in, instance, stored, start, null);
    in.described.add(object, start);
    return object;
  }

  @CanIgnoreReturnValue
  Object fill(
      Reading in, @Nullable Object instance, Header stored, int start, @Nullable Bases bases) {
    int begun = in.beginObject();
    Object object;
    if (instance == null
        || bases != null
        || stored.version() != bareVersion
        || in.isDiagnosing()
        || !in.source.follows(shape)) {
      object = fillCarefully(in, instance, stored, start, bases);
    } else {
      int done = steps.read(in, instance);
      object =
          done == count && in.source.endsHere()
              ? instance
              : new MemberReader(this, in, instance, start, null).readRest(instance, done, false);
    }
    in.endObject(begun, object, start);
    return object;
  }

  private Object fillCarefully(
      Reading in, @Nullable Object instance, Header stored, int start, @Nullable Bases bases) {
    Source source = in.source;
    int version = Math.max(1, stored.version());
    if (version != quickVersion || in.isDiagnosing() || !source.follows(shape)) {
      return new MemberReader(this, in, instance, start, bases).readAll(version);
    }
    Object target = instance != null ? instance : new Object[count];
    if (hooked) {
      run(draft.holders.get(0).beforeRead, target);
    }
    int done = steps.read(in, target);
    boolean basesRead = false;
    if (done == count) {
      if (bases != null && source.nextIs(Name.BASE)) {
        bases.read(in);
        basesRead = true;
      }
      if (source.endsHere()) {
        if (bases != null && !basesRead) {
          bases.readNothing(in);
        }
        Object object = instance != null ? instance : build((Object[]) target);
        if (hooked) {
          complete(in, draft.holders.get(0), object, start);
        }
        return object;
      }
    }
    return new MemberReader(this, in, instance, start, bases).readRest(target, done, basesRead);
  }

  static void complete(Reading in, Draft.Holder holder, Object object, int start) {
    run(holder.afterRead, object);
    for (IoHook<Object> hook : holder.validate) {
      in.atTheEnd(start, () -> hook.run(object));
    }
  }

  static <T> void run(List<? extends IoHook<? super T>> hooks, T object) {
    for (int i = 0; i < hooks.size(); i++) {
      try {
        hooks.get(i).run(object);
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        if (e instanceof InterruptedException) {
          Thread.currentThread().interrupt();
        }
        throw new ResultException(BaseError.from(e));
      }
    }
  }

  @Override
  public void write(Writing out, Object value) {
    write(out, value, header, null);
  }

  void write(Writing out, Object value, Header written, @Nullable Bases bases) {
    Keeping keeping = out.keeping;
    Kept kept = keeping == null ? null : keeping.enter(value, this, out.sink.position());
    Set<Member<?, ?>> insisted = keeping == null ? null : keeping.insisted(this);
    if (kept != null || insisted != null || !regular || hooked) {
      new MemberWriter(this, out, kept, insisted).write(value, written, bases);
    } else if (bases == null && out.isInsideObject()) {
      out.sink.beginExact(written, shape);
      steps.write(out, value);
      out.sink.endExact();
    } else {
      out.beginObject(written, shape);
      steps.write(out, value);
      if (bases != null) {
        bases.write(out);
      }
      out.endObject();
    }
    if (keeping != null) {
      keeping.leave();
    }
  }
}
