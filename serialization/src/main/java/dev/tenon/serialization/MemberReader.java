package dev.tenon.serialization;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Name;
import dev.tenon.serialization.internal.Source;
import dev.tenon.serialization.internal.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads one object in the general way: it notes where each key's value is, migrates, and then reads
 * the values in the order of the description.
 */
final class MemberReader {
  private final Description description;
  private final Draft draft;
  private final Reading in;
  private final Source source;
  private final @Nullable Object instance;
  private final int start;
  private final int depth;
  private final Description.@Nullable Bases bases;
  private final StoredMembers stored;
  private final long[] bits;
  private final Object[] holders;
  private final Map<Member<?, ?>, Integer> untouched = new LinkedHashMap<>();

  /** Where the members of a newer version are that were read, and hold no object. */
  private final Map<Member<?, ?>, Integer> plain = new LinkedHashMap<>();

  private @Nullable Object[] values;
  private int newerVersion;
  private boolean basesRead;
  private boolean failed;

  MemberReader(
      Description description,
      Reading in,
      @Nullable Object instance,
      int start,
      Description.@Nullable Bases bases) {
    this.description = description;
    this.draft = description.draft;
    this.in = in;
    this.source = in.source;
    this.instance = instance;
    this.start = start;
    this.depth = source.depth();
    this.bases = bases;
    this.stored = new StoredMembers(in, start, depth);
    this.bits = new long[description.members.size()];
    this.values = new Object[instance == null ? bits.length : 0];
    this.holders = new Object[draft.holders.size()];
  }

  Object readAll(int version) {
    gather(0);
    int end = source.position();
    if (version > draft.version) {
      newerVersion = version;
      in.findings.warn(
          List.of(description, version),
          start,
          () ->
              "this %s is of version %d, and only %d is known; what is not understood is kept"
                  .formatted(description.type.getSimpleName(), version, draft.version));
    }
    for (IoHook<? super StoredMembers> step : draft.migrations.tailMap(version, false).values()) {
      in.passOver();
      Description.run(List.of(step), stored);
    }
    prepare();
    return read(0, end, depth - 1);
  }

  /** Reads an object of which the document has nothing. */
  void readNothing() {
    prepare();
    Object unused = read(0, source.position(), depth);
  }

  private void prepare() {
    for (int i = 0; instance != null && i < holders.length; i++) {
      holders[i] = draft.holders.get(i).factory.apply(instance);
      Description.run(draft.holders.get(i).beforeRead, holders[i]);
    }
  }

  /** Takes over from the quick path, which has read the first members into {@code target}. */
  Object readRest(Object target, int done, boolean basesRead) {
    if (instance == null) {
      values = (Object[]) target;
    }
    holders[0] = target;
    this.basesRead = basesRead;
    gather(done);
    return read(done, source.position(), depth - 1);
  }

  private void gather(int done) {
    int after = done - 1;
    for (String name; (name = in.nextName()) != null; source.skip()) {
      Member<?, ?> member = description.byName.get(name);
      StoredMembers.Stored value = new StoredMembers.Stored(source.position(), after, null);
      if ((member != null && member.index < done)
          || (basesRead && name.equals(Name.BASE.text()))
          || stored.members.putIfAbsent(name, value) != null) {
        fail(Source.duplicateKey(value.position(), name), start);
      }
      source.checkLength(stored.members.size());
      after = member != null ? member.index : after;
    }
    for (int i = 0; i < done; i++) {
      if (description.members.get(i).formerNames.stream().anyMatch(stored::has)) {
        fail(Fault.inValue(start, "a member has two names"), start); // Diagnosis words it.
      }
    }
  }

  private Object read(int from, int end, int endDepth) {
    for (Member<?, ?> member : description.members.subList(from, bits.length)) {
      if (Branch.holds(member.branch, bits)) {
        readMember(member);
      } else if (instance == null) {
        values[member.index] = member.fallback();
      }
    }
    StoredMembers.Stored base = bases == null ? null : stored.members.remove(Name.BASE.text());
    if (bases != null && base != null) {
      Description.Bases components = bases;
      source.seek(base.position(), depth);
      guarded(base.position(), () -> components.read(in));
    } else if (bases != null && !basesRead) {
      Description.Bases components = bases;
      guarded(start, () -> components.readNothing(in));
    }
    Kept kept = keepTheRest();
    source.seek(end, endDepth);
    if (failed) {
      throw new Reading.Reported();
    }
    Object object = instance != null ? instance : build();
    holders[0] = object;
    for (int i = holders.length - 1; i >= 0; i--) {
      Description.complete(in, draft.holders.get(i), holders[i], start);
    }
    if (kept != null) {
      in.keep(object, kept);
      noteUntouched(kept);
    }
    return object;
  }

  private Object build() {
    try {
      return description.build(values);
    } catch (RuntimeException e) {
      if (untouched.isEmpty() || !Reading.isLocal(e)) {
        throw e;
      }
      throw Fault.inValue(
          start,
          "this %s is of version %d, and cannot be made without %s (%s): update what reads it"
              .formatted(
                  description.type.getSimpleName(),
                  newerVersion,
                  untouched.keySet().stream().map(member -> member.name.text()).toList(),
                  Reading.faultOf(e, start).problem()));
    }
  }

  private void guarded(int position, Runnable action) {
    try {
      action.run();
    } catch (RuntimeException e) {
      fail(e, position);
    }
  }

  private void fail(RuntimeException thrown, int position) {
    if (!Reading.isLocal(thrown)) {
      throw thrown;
    }
    failed = true;
    if (!(thrown instanceof Reading.Reported)) {
      in.report(Reading.faultOf(thrown, position));
    }
  }

  private void readMember(Member<?, ?> member) {
    String name = member.name.text();
    member.formerNames.forEach(former -> guarded(start, () -> stored.rename(former, name)));
    StoredMembers.Stored value = stored.members.remove(name);
    int position = value != null && value.isInDocument() ? value.position() : start;
    // Without a lambda, since these frames are on the stack once for each level of a document.
    try {
      if (value == null) {
        fallBack(member, Fault.NOWHERE);
      } else if (!value.isInDocument()) {
        assign(member, member.type.checked(value.value(), name));
      } else if (newerVersion == 0) {
        source.seek(position, depth);
        assign(member, member.type.codec().read(in));
      } else if (!in.tolerate(() -> readValue(member, position))) {
        fallBack(member, position);
      }
      if (member.decides) {
        bits[member.index] =
            Branch.bitsOf(
                instance == null ? values[member.index] : member.get(holders[member.holder]));
      }
    } catch (RuntimeException e) {
      fail(e, position);
    }
  }

  private void readValue(Member<?, ?> member, int position) {
    int objects = in.described.size();
    source.seek(position, depth);
    assign(member, member.type.codec().read(in));
    if (in.described.size() == objects) {
      plain.put(member, position);
    }
  }

  private void assign(Member<?, ?> member, @Nullable Object value) {
    if (instance == null) {
      values[member.index] = value;
      return;
    }
    member.set(holders[member.holder], value);
    if (!failed) {
      Description.run(member.afterRead, holders[member.holder]);
    }
  }

  /** Deals with a member that is not there, or that is at {@code position} and cannot be read. */
  private void fallBack(Member<?, ?> member, int position) {
    boolean needed = member.required || (instance == null && !member.isOptional());
    if (newerVersion != 0) {
      untouched.put(member, position);
    } else if (needed) {
      String name = member.name.text();
      List<String> unknown =
          stored.members.keySet().stream().filter(key -> !draft.has(key)).toList();
      throw Fault.inValue(
          start, "the member \"" + name + "\" is missing" + Spelling.culprit(name, unknown));
    }
    if (member.hasDefault || instance == null) {
      assign(member, needed ? member.type.empty() : member.fallback());
    }
  }

  private @Nullable Kept keepTheRest() {
    if (stored.members.isEmpty() && newerVersion == 0) {
      return null;
    }
    in.passOver();
    Kept kept = new Kept(in.origin, description, start, newerVersion);
    stored.members.forEach(
        (name, value) -> {
          if (draft.legacy.contains(name) && newerVersion == 0) {
            return;
          }
          if (!value.isInDocument()) {
            throw draft.faulty("a migration puts " + name + ", which is not read as a member");
          }
          kept.unknown.add(new Kept.Entry(name, value.position(), value.after()));
          if (newerVersion == 0) {
            in.findings.warn(List.of(description, name), value.position(), () -> unknown(name));
          }
        });
    return kept.unknown.isEmpty() && newerVersion == 0 ? null : kept;
  }

  private String unknown(String name) {
    Member<?, ?> member = description.byName.get(name);
    if (member != null && member.branch != null) {
      return "\"%s\" does not apply with this value of \"%s\"; it is kept"
          .formatted(name, member.branch.subject().name.text());
    }
    List<String> names = new ArrayList<>(description.byName.keySet());
    names.addAll(name.startsWith("@") ? List.of("@id", "@ref", "@base", "@version") : List.of());
    return "unknown member " + Text.quote(name) + Spelling.hint(name, names) + "; it is kept";
  }

  private void noteUntouched(Kept kept) {
    kept.untouched = newerVersion == 0 ? Map.of() : new HashMap<>();
    if (!untouched.isEmpty()) {
      in.atTheEnd(
          start,
          () -> {
            Object[] fresh = MemberWriter.prepareHelpers(description, holders[0]);
            untouched.forEach(
                (member, position) ->
                    kept.untouched.put(
                        member, new Kept.Untouched(position, sketch(member, fresh))));
          });
    }
    plain.forEach(
        (member, position) -> in.atTheEnd(start, () -> noteIfAltered(kept, member, position)));
  }

  /** A value may have fitted only at a loss: rounded to a float32, or clamped by its setter. */
  private void noteIfAltered(Kept kept, Member<?, ?> member, int position) {
    try {
      Sketch asRead =
          sketch(
              member,
              member.holder == 0 ? holders : MemberWriter.prepareHelpers(description, holders[0]));
      // A sketch cannot show a change within a shared object.
      if (asRead.references().isEmpty() && !asRead.isSameAs(Sketch.ofStored(source, position))) {
        kept.untouched.put(member, new Kept.Untouched(position, asRead));
      }
    } catch (RuntimeException unwritable) {
      // That is for a write to report.
    }
  }

  private Sketch sketch(Member<?, ?> member, Object[] fresh) {
    if (member.holder != 0) {
      Description.run(member.beforeWrite, fresh[member.holder]);
    }
    return MemberWriter.sketch(member, fresh[member.holder], source.bounds());
  }
}
