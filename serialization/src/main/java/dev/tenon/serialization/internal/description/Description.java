package dev.tenon.serialization.internal.description;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.ResultException;
import dev.tenon.serialization.IoHook;
import dev.tenon.serialization.internal.encoding.MemberName;
import dev.tenon.serialization.internal.encoding.ObjectHeader;
import dev.tenon.serialization.internal.encoding.Shape;
import dev.tenon.serialization.internal.encoding.Source;
import dev.tenon.serialization.internal.read.KnownKeys;
import dev.tenon.serialization.internal.read.ReadPass;
import dev.tenon.serialization.internal.read.ReadableForm;
import dev.tenon.serialization.internal.read.RemainderCollector;
import dev.tenon.serialization.internal.read.StoredElements;
import dev.tenon.serialization.internal.read.ValueReader;
import dev.tenon.serialization.internal.reflect.Reflection;
import dev.tenon.serialization.internal.schema.TypeOutline;
import dev.tenon.serialization.internal.unknown.OwnerType;
import dev.tenon.serialization.internal.unknown.Remainder;
import dev.tenon.serialization.internal.unknown.UnknownMembers;
import dev.tenon.serialization.internal.write.TypedValue;
import dev.tenon.serialization.internal.write.UndescribedFields;
import dev.tenon.serialization.internal.write.ValueWriter;
import dev.tenon.serialization.internal.write.WritableForm;
import dev.tenon.serialization.internal.write.WritePass;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a type is stored, compiled from its {@code describeIO}. It is cached on the type's own class,
 * so it is unloaded with that class. Thread-safe.
 *
 * <p>Most objects are stored exactly as described, and some need migrations, conditions or unknown
 * data. So that the first kind does not pay for the second, there are three paths, which must give
 * the same result:
 *
 * <ol>
 *   <li>The <em>quick path</em> is {@link MemberLoop}, a plain loop that expects each member in its
 *       turn. It needs a <em>regular</em> description (no helper, no condition and no hook on a
 *       member) and an object of the current version.
 *   <li>Once a type has had many objects, {@link Unroller} replaces that loop with generated code.
 *   <li>The <em>general path</em> is {@link MemberReader} and {@link MemberWriter}, which handle
 *       everything.
 * </ol>
 *
 * <p>A read cannot know in advance whether a JSON object fits the quick path. It starts there, and
 * at the first unexpected key {@link MemberReader#readRest} takes over with the members that are
 * already set. Nothing is read twice, and members are set in the order of the description on every
 * path.
 */
public final class Description implements ReadableForm, WritableForm, TypeOutline {
  /**
   * A description that is compiled on first use, which lets a type have members of its own type.
   */
  public static final class Lazy {
    private final Supplier<Description> compiler;
    private @Nullable Description description; // A benign race: its fields are final.

    public Lazy(Supplier<Description> compiler) {
      this.compiler = compiler;
    }

    public Description get() {
      Description known = description;
      return known != null ? known : compile();
    }

    public @Nullable Description ifCompiled() {
      return description;
    }

    /** Unknown data finds its type by the description, so racing threads must end up with one. */
    private Description compile() {
      Description fresh = compiler.get();
      synchronized (this) {
        if (description == null) {
          description = fresh;
        }
        return description;
      }
    }
  }

  /** The other components of an object, which are stored inside its own component's members. */
  public interface Bases {
    /**
     * Tells whether none has anything to store. A document may still have some that are unknown.
     */
    boolean isEmpty();

    /**
     * Reads the value of {@code @base}. As a codec does, this leaves any remainder for the caller.
     */
    void read(ReadPass in);

    /** Treats each component as one whose members are all missing. */
    void readNothing(ReadPass in);

    void write(WritePass out, @Nullable Remainder place);
  }

  /**
   * A quick path that hands over to the general one has the frames of both on the stack. Objects
   * that lie deeper than this take the general path at once, so that the deepest document fits a
   * thread's stack.
   */
  private static final int QUICK_PATH_DEPTH = 64;

  private static final long[] NO_CONDITION_VALUES = {};
  private static final Object[] NO_VALUES = {};

  public final Class<?> type;
  public final DescriptionDraft draft;
  public final List<DescribedMember<?, ?>> members;

  final KnownKeys knownKeys;

  public final OwnerType owners;

  /**
   * The form of this type as one of those that a sealed type permits, with {@code @type} in its
   * header.
   */
  public final Variant asVariant;

  public final Shape shape;
  public final ObjectHeader header;

  private final @Nullable Supplier<?> factory;
  private final @Nullable Function<@Nullable Object[], Object> builder;

  /** Whether the members are independent of each other: no helper, condition or hook on one. */
  private final boolean regular;

  /** The version that the quick path can read, or 0 if the description is not regular. */
  private final int quickVersion;

  /**
   * The version in the header of an object that needs nothing but the member loop, or -1 if every
   * object needs more.
   */
  private final int loopOnlyVersion;

  final int count;
  private final boolean hooked;
  private final boolean conditional;

  /**
   * Whether a save must check each object: the type has no constructor, or has undescribed fields.
   */
  private final boolean needsSaveChecks;

  private final MemberLoop loop;

  /** Found when a copy first asks. Threads that race find equal lists. */
  private volatile @Nullable List<Field> fieldsWithoutMember;

  /** The fields for which {@link #warnOfUncopied} has logged its warning. */
  private final Set<Field> reportedUncopied = ConcurrentHashMap.newKeySet(0);

  public Description(DescriptionDraft draft) {
    this.type = draft.type;
    this.draft = draft;
    this.members = List.copyOf(draft.members);
    Map<String, Integer> indices = new HashMap<>();
    for (DescribedMember<?, ?> member : members) {
      indices.put(member.name.text(), member.index);
      member.formerNames.forEach(name -> indices.put(name, member.index));
    }
    this.owners =
        OwnerType.ofDescribed(
            type,
            draft.builder == null,
            draft.constant,
            draft.key,
            draft.carrier,
            members.stream().map(member -> member.name.text()).toList());
    this.knownKeys = new KnownKeys(owners.noUnknownMembers, indices, draft.version, draft.legacy);
    this.shape = new Shape(owners.noUnknownMembers.described);
    this.header = ObjectHeader.of(null, draft.version);
    this.factory = draft.factory != null ? draft.factory : Reflection.constructorOf(type);
    this.builder = draft.builder;
    this.regular =
        draft.holders.size() == 1
            && members.stream()
                .allMatch(
                    m -> m.branch == null && m.beforeWrite.isEmpty() && m.afterRead.isEmpty());
    this.quickVersion = regular ? draft.version : 0;
    this.count = members.size();
    DescriptionDraft.Holder own = draft.holders.get(0);
    this.hooked =
        Stream.of(own.beforeRead, own.afterRead, own.beforeWrite, own.afterWrite, own.validate)
            .anyMatch(hooks -> !hooks.isEmpty());
    this.loopOnlyVersion = regular && !hooked ? header.version() : -1;
    this.conditional = members.stream().anyMatch(member -> member.isConditionSubject);
    this.needsSaveChecks = (builder == null && factory == null) || draft.undescribed != null;
    this.loop = new MemberLoop(members, creation());
    this.asVariant = new Variant(header.withType(draft.typeNames.get(0)));
  }

  /** The lambdas hold what they call, so the JIT can inline that where they are constants. */
  private MemberLoop.Creation creation() {
    Supplier<?> mutable = factory;
    Function<@Nullable Object[], Object> immutable = builder;
    int length = owners.carrier == null ? count : count + 1;
    if (immutable != null) {
      return new MemberLoop.Creation(
          true,
          () -> new Object[length],
          values ->
              requireNonNull(immutable.apply((Object[]) values), "the constructor returned null"));
    }
    return new MemberLoop.Creation(
        false,
        mutable == null
            ? this::create
            : () -> requireNonNull(mutable.get(), "the factory returned null"),
        object -> object);
  }

  @Override
  public Class<?> javaClass() {
    return type;
  }

  @Override
  public List<String> typeNames() {
    return draft.typeNames;
  }

  @Override
  public int version() {
    return draft.version;
  }

  @Override
  public List<TypeOutline.Property> properties() {
    return members.stream().map(DescribedMember::outline).toList();
  }

  @Override
  public Set<String> legacyNames() {
    return draft.legacy;
  }

  /**
   * Returns the fields, other than transient ones and locks, that have no member of their name
   * which is always stored. A member of another name may still store them.
   */
  public List<Field> fieldsWithoutMember() {
    List<Field> fields = fieldsWithoutMember;
    if (fields == null) {
      fields =
          type.isRecord() || draft.constant
              ? List.of()
              : Reflection.stateFields(type).stream().filter(this::lacksMember).toList();
      fields.forEach(Field::trySetAccessible);
      fieldsWithoutMember = fields;
    }
    return fields;
  }

  private boolean lacksMember(Field field) {
    int index = knownKeys.indexOf(field.getName());
    return (index < 0 || !members.get(index).isAlwaysStored())
        && !Lock.class.isAssignableFrom(field.getType())
        && !ReadWriteLock.class.isAssignableFrom(field.getType());
  }

  /** Logs, once for each field, that a copy of an object may lack the value of that field. */
  public void warnOfUncopied(Field field) {
    if (reportedUncopied.add(field)) {
      UndescribedFields.log(
          "a copy of a %s may lack the value of its field %s: describe it by that name, or mark it transient"
              .formatted(type.getName(), field.getName()));
    }
  }

  /** Tells whether there is nothing to store and nothing to run. */
  public boolean storesNothing() {
    return members.isEmpty() && draft.legacy.isEmpty() && draft.version == 1 && regular && !hooked;
  }

  /** Returns the generated code, if there is some yet and an object needs nothing else. */
  public @Nullable GeneratedLoop generatedLoop() {
    return loopOnlyVersion >= 0 ? loop.unrolled() : null;
  }

  /** Writes owned objects with generated code, if they need nothing but their members. */
  public boolean writeAllIfPlain(WritePass out, ValueWriter<Object> codec, List<?> values) {
    GeneratedLoop generated = generatedLoop();
    if (generated == null || needsSaveChecks || !owners.hasNoRemainders()) {
      return false;
    }
    generated.writeAll(out, this, codec, values);
    return true;
  }

  @Override
  public boolean isMutable() {
    return builder == null;
  }

  @Override
  public Object create() {
    if (factory == null) {
      throw Reflection.noConstructor(type);
    }
    return requireNonNull(factory.get(), "the factory returned null");
  }

  /** Returns an array for the values of the members that conditions test, by their index. */
  long[] newConditionValues() {
    return conditional ? new long[count] : NO_CONDITION_VALUES;
  }

  /**
   * Returns an array for the member values from which an immutable object is built. It is empty if
   * the object exists already.
   */
  @Nullable Object[] newValues(@Nullable Object instance) {
    return instance != null ? NO_VALUES : new Object[owners.carrier == null ? count : count + 1];
  }

  Object build(@Nullable Object[] values, Remainder.@Nullable OfObject remainder) {
    if (owners.carrier != null) {
      values[count] =
          owners.carrier.wrapper().wrap(remainder == null ? Remainder.OfObject.NOTHING : remainder);
    }
    if (remainder != null && draft.key != null) {
      remainder.key =
          values[
              draft.key.index]; // OwnerType.attach replaces this with a form that holds no object.
    }
    return requireNonNull(requireNonNull(builder).apply(values), "the constructor returned null");
  }

  /** Reads an object that has no header. */
  public Object read(ReadPass in, int start) {
    if (in.source.depth() > QUICK_PATH_DEPTH) {
      Object object =
          new MemberReader(this, in, builder == null ? create() : null, start, null).readAll(1);
      in.unknown.attach(object, owners);
      return object;
    }
    GeneratedLoop generated = generatedLoopFor(in);
    if (generated == null || !in.source.follows(shape)) {
      return fill(in, builder == null ? create() : null, ObjectHeader.PLAIN, start);
    }
    return generated.readNew(in, this, start);
  }

  /** Reads the owned objects of an array with generated code, if that suits them. */
  public boolean readAllIfPlain(ReadPass in, ValueReader<?> codec, StoredElements into) {
    GeneratedLoop generated = generatedLoopFor(in);
    if (generated == null || in.source.depth() > QUICK_PATH_DEPTH) {
      return false;
    }
    generated.readAll(in, this, codec, into);
    return true;
  }

  /**
   * Returns the generated code, if there is some yet and it can read an object without a header.
   */
  private @Nullable GeneratedLoop generatedLoopFor(ReadPass in) {
    return loopOnlyVersion == 0 && !in.avoidsQuickPath() ? loop.unrolled() : null;
  }

  /** Takes over from {@link GeneratedLoop#readNew} if an object has more than its members. */
  Object finishNew(
      ReadPass in, Object target, int done, boolean hasEnded, int pendingBefore, int start) {
    Object instance = builder == null ? target : null;
    return hasEnded
        ? endQuickly(in, instance, target, pendingBefore, start)
        : new MemberReader(this, in, instance, start, null)
            .readRest(target, pendingBefore, done, false);
  }

  /** Ends an object whose members have all come as described. */
  private Object endQuickly(
      ReadPass in, @Nullable Object instance, Object target, int pendingBefore, int start) {
    Remainder.OfObject remainder =
        in.unknown.endObject(pendingBefore, owners, start, in.graph.mayBeReferredTo(start));
    Object object = instance != null ? instance : build((Object[]) target, remainder);
    if (hooked) {
      complete(in, draft.holders.get(0), object, start);
    }
    leaveRemainder(in, object, remainder);
    return object;
  }

  @Override
  public Object fill(ReadPass in, @Nullable Object instance, ObjectHeader stored, int start) {
    Object object = fill(in, instance, stored, start, null);
    in.unknown.attach(object, owners);
    return object;
  }

  /** Reads an object's members. Its remainder, if it has one, is left for the caller to attach. */
  @CanIgnoreReturnValue
  public Object fill(
      ReadPass in,
      @Nullable Object instance,
      ObjectHeader stored,
      int start,
      @Nullable Bases bases) {
    if (instance == null
        || (bases != null && !bases.isEmpty())
        || stored.version() != loopOnlyVersion
        || in.avoidsQuickPath()
        || !in.source.follows(shape)) {
      return fillGeneral(in, instance, stored, start, bases);
    }
    int pendingBefore = in.unknown.beginObject();
    int done = loop.read(in, instance);
    if (done != count || !in.source.endsHere()) {
      return new MemberReader(this, in, instance, start, bases)
          .readRest(instance, pendingBefore, done, false);
    }
    if (in.unknown.beginObject() != pendingBefore) {
      leaveRemainder(in, instance, in.unknown.endObject(pendingBefore, owners, start, false));
    }
    return instance;
  }

  private Object fillGeneral(
      ReadPass in,
      @Nullable Object instance,
      ObjectHeader stored,
      int start,
      @Nullable Bases bases) {
    Source source = in.source;
    int version = Math.max(1, stored.version());
    if (version != quickVersion || in.avoidsQuickPath() || !source.follows(shape)) {
      return new MemberReader(this, in, instance, start, bases).readAll(version);
    }
    Object target = instance != null ? instance : newValues(null);
    if (hooked) {
      run(draft.holders.get(0).beforeRead, target);
    }
    int pendingBefore = in.unknown.beginObject();
    int done = loop.read(in, target);
    boolean basesRead = false;
    if (done == count) {
      if (bases != null && source.nextIs(MemberName.BASE)) {
        bases.read(in);
        in.endMember(count);
        basesRead = true;
      }
      if (source.endsHere()) {
        if (bases != null && !basesRead) {
          bases.readNothing(in);
        }
        return endQuickly(in, instance, target, pendingBefore, start);
      }
    }
    return new MemberReader(this, in, instance, start, bases)
        .readRest(target, pendingBefore, done, basesRead);
  }

  /**
   * Leaves an object's remainder, if it has one, in {@link RemainderCollector#found} for the caller
   * of the codec.
   */
  public void leaveRemainder(ReadPass in, Object object, Remainder.@Nullable OfObject remainder) {
    if (remainder != null && remainder.members != null) {
      noteCopies(in, object, remainder.members);
    }
    if (remainder != null) {
      in.unknown.found = remainder;
    }
  }

  /** See {@link RemainderCollector#noteCopies}. */
  void noteCopies(ReadPass in, Object object, @Nullable Remainder[] remainders) {
    for (DescribedMember<?, ?> member : members) {
      Remainder remainder = remainders[member.index];
      if (remainder != null && !(remainder instanceof Remainder.OfValue)) {
        in.unknown.noteCopies(
            remainder,
            member.type.erased(),
            () ->
                member.get(
                    member.holder == 0
                        ? object
                        : MemberWriter.prepareHelpers(this, object)[member.holder]));
      }
    }
  }

  /** Returns the values of the object's own members. */
  public Stream<TypedValue> partsOf(Object object) {
    TypedValue[] parts = new TypedValue[count];
    for (DescribedMember<?, ?> member : members) {
      Object value = member.holder == 0 ? member.get(object) : null;
      parts[member.index] =
          new TypedValue(
              member.type.erased(),
              value,
              member.hasDefault && Objects.equals(value, member.defaultValue));
    }
    return Arrays.stream(parts);
  }

  /** Tells whether an object is nothing but its members, each stored as it is. */
  public boolean isPlainRecord() {
    return type.isRecord() && regular && !hooked && !draft.handWritten;
  }

  static void complete(ReadPass in, DescriptionDraft.Holder holder, Object object, int start) {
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
  public void write(WritePass out, Object value) {
    write(out, value, header);
  }

  private void write(WritePass out, Object value, ObjectHeader written) {
    if (needsSaveChecks && out.checks != null) {
      if (builder == null && factory == null) {
        throw Reflection.noConstructor(type); // No read could create this object.
      }
      reportUndescribedFields(out);
    }
    boolean plain = !out.unknown.hasPlace() && owners.hasNoRemainders();
    write(
        out, value, written, null, plain ? null : out.unknown.remainderOf(value, owners, members));
  }

  public void reportUndescribedFields(WritePass out) {
    if (draft.undescribed != null && out.checks != null) {
      out.checks.noteUndescribed(draft.undescribed, out.sink.position());
    }
  }

  public void write(
      WritePass out,
      Object value,
      ObjectHeader written,
      @Nullable Bases bases,
      Remainder.@Nullable OfObject remainder) {
    if (!regular
        || hooked
        || (remainder != null
            && (bases != null || remainder.members != null || !remainder.unknown.comeLast()))) {
      new MemberWriter(this, out, remainder).write(value, written, bases);
    } else if (remainder != null) {
      UnknownMembers.Plan plan = remainder.unknown.plan();
      out.beginObject(written, plan.shape());
      loop.write(out, value);
      for (int i = 0; i < plan.names().length; i++) {
        MemberWriter.writeUnknown(out, remainder, plan, i);
      }
      out.endObject();
    } else if (bases == null && out.isInsideObject()) {
      out.sink.beginExact(written, shape);
      loop.write(out, value);
      out.sink.endExact();
    } else {
      out.beginObject(written, shape);
      loop.write(out, value);
      if (bases != null) {
        bases.write(out, null);
      }
      out.endObject();
    }
  }

  /** The same type with its name in the header, as it is stored where a sealed type permits it. */
  final class Variant implements ReadableForm, WritableForm {
    private final ObjectHeader named;

    private Variant(ObjectHeader named) {
      this.named = named;
    }

    @Override
    public boolean isMutable() {
      return Description.this.isMutable();
    }

    @Override
    public Object create() {
      return Description.this.create();
    }

    @Override
    public Object fill(ReadPass in, @Nullable Object instance, ObjectHeader stored, int start) {
      return Description.this.fill(in, instance, stored, start);
    }

    @Override
    public void write(WritePass out, Object value) {
      Description.this.write(out, value, named);
    }
  }
}
