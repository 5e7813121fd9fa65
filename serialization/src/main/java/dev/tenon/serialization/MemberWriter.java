package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.internal.Bounds;
import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Header;
import dev.tenon.serialization.internal.Shape;
import dev.tenon.serialization.internal.Sink;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes one object in the general way: with helpers, hooks, conditions and kept members. */
final class MemberWriter {
  private final Description description;
  private final Writing out;
  private final Sink sink;
  private final @Nullable Kept kept;

  /** The members that are written even at their defaults. */
  private final Set<Member<?, ?>> insisted;

  MemberWriter(
      Description description,
      Writing out,
      @Nullable Kept kept,
      @Nullable Set<Member<?, ?>> insisted) {
    this.description = description;
    this.out = out;
    this.sink = out.sink;
    this.kept = kept;
    this.insisted = insisted != null ? insisted : Set.of();
  }

  /** Returns the object followed by its helpers, which are ready to be written. */
  static Object[] prepareHelpers(Description description, Object object) {
    List<Draft.Holder> all = description.draft.holders;
    Object[] holders = new Object[all.size()];
    holders[0] = object;
    for (int i = 1; i < holders.length; i++) {
      holders[i] = all.get(i).factory.apply(object);
      Description.run(all.get(i).beforeWrite, holders[i]);
    }
    return holders;
  }

  static Sketch sketch(Member<?, ?> member, Object holder, Bounds bounds) {
    return Sketch.of(member.type.erased(), member.get(holder), 0, bounds);
  }

  void write(Object object, Header header, Description.@Nullable Bases bases) {
    List<Draft.Holder> hooks = description.draft.holders;
    Description.run(hooks.get(0).beforeWrite, object);
    Object[] holders = prepareHelpers(description, object);
    boolean newer = kept != null && kept.newerVersion != 0;
    out.beginObject(
        kept != null && newer ? Header.of(header.classId(), kept.newerVersion) : header,
        kept == null ? description.shape : Shape.OPEN);
    long[] bits = new long[description.members.size()];
    writeUnknownAfter(-1);
    for (Member<?, ?> member : description.members) {
      try {
        if (Branch.holds(member.branch, bits)) {
          Object holder = holders[member.holder];
          Description.run(member.beforeWrite, holder);
          bits[member.index] = member.decides ? Branch.bitsOf(member.get(holder)) : 0;
          writeMember(member, holder, newer);
        } else {
          leaveOut(member);
        }
      } catch (RuntimeException e) {
        throw WriteFailure.of(e).inMember(member.name.text());
      }
      writeUnknownAfter(member.index);
    }
    if (bases != null) {
      bases.write(out);
    }
    for (int i = holders.length - 1; i >= 0; i--) {
      Description.run(hooks.get(i).afterWrite, holders[i]);
    }
    out.endObject();
  }

  private void writeMember(Member<?, ?> member, Object holder, boolean newer) {
    Kept.Untouched untouched = kept == null ? null : kept.untouched.get(member);
    if (untouched != null && untouched.asRead().isSameAs(sketch(member, holder, sink.bounds()))) {
      if (untouched.position() != Fault.NOWHERE) {
        writeUnknown(member.name.text(), untouched.position());
      }
    } else if (!newer
        && (member.readOnly || (member.isAtDefault(holder) && !insisted.contains(member)))) {
      // Not for a newer version, which may have other defaults and may need what is read-only here.
      if (kept == null) {
        sink.absent();
      }
    } else {
      if (kept == null) {
        sink.member(member.name);
      } else {
        sink.name(member.name.text());
      }
      member.erasedAccess().write(out, holder);
    }
  }

  /** A member whose condition fails is not written, unless the document had it even so. */
  private void leaveOut(Member<?, ?> member) {
    if (kept == null) {
      sink.absent();
      return;
    }
    for (Kept.Entry entry : kept.unknown) {
      if (ownerOf(entry) == member) {
        writeUnknown(entry.name(), entry.position());
      }
    }
  }

  private void writeUnknownAfter(int index) {
    for (Kept.Entry entry : kept == null ? List.<Kept.Entry>of() : kept.unknown) {
      if (entry.after() == index && ownerOf(entry) == null) {
        writeUnknown(entry.name(), entry.position());
      }
    }
  }

  private @Nullable Member<?, ?> ownerOf(Kept.Entry entry) {
    if (description.draft.has(entry.name())) {
      for (Member<?, ?> member : description.members) {
        if (member.name.text().equals(entry.name()) || member.formerNames.contains(entry.name())) {
          return member;
        }
      }
    }
    return null;
  }

  private void writeUnknown(String name, int position) {
    sink.name(name);
    out.unknownData().writeValue(requireNonNull(kept).origin, position);
  }
}
