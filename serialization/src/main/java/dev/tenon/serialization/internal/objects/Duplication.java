package dev.tenon.serialization.internal.objects;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.internal.Composed;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.SaveNotice;
import dev.tenon.serialization.internal.codec.Codec;
import dev.tenon.serialization.internal.description.Description;
import dev.tenon.serialization.internal.encoding.Bounds;
import dev.tenon.serialization.internal.encoding.Sink;
import dev.tenon.serialization.internal.encoding.Source;
import dev.tenon.serialization.internal.matching.RemainderResolver;
import dev.tenon.serialization.internal.read.ReadPass;
import dev.tenon.serialization.internal.schema.SchemaBuilder;
import dev.tenon.serialization.internal.stored.Encodings;
import dev.tenon.serialization.internal.unknown.Baseline;
import dev.tenon.serialization.internal.unknown.MissingObject;
import dev.tenon.serialization.internal.unknown.OwnerType;
import dev.tenon.serialization.internal.unknown.Remainder;
import dev.tenon.serialization.internal.write.SaveChecks;
import dev.tenon.serialization.internal.write.SaveReview;
import dev.tenon.serialization.internal.write.TypedValue;
import dev.tenon.serialization.internal.write.ValueWriter;
import dev.tenon.serialization.internal.write.WritePass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Copies values by writing them in the binary format and reading them back. The copy thus has
 * everything that a document would keep, including unknown data and placeholders, and no type needs
 * copying code of its own. An instance serves one copy.
 *
 * <p>Some objects must be referred to rather than copied: the targets of weak references outside
 * the value, objects that the rest of a document uses too, and objects of classes that the kernel
 * copies itself. The write gives each of those a number and lists it in {@link
 * WritePass#stayingShared}. The read is given that list, and resolves those numbers to the existing
 * objects.
 */
public final class Duplication {
  private static final Bounds UNLIMITED = new Bounds(2_000_000_000, 10_000, 2_000_000_000);

  private final TypeSystem types;

  /** The read uses the classes that the write has met, even those that are not registered. */
  private final ClassForms classes;

  private final UndescribedState undescribed;

  /** Prepares for one copy. */
  public Duplication(TypeSystem types) {
    this.types = types;
    this.classes = new ClassForms(types);
    this.undescribed = new UndescribedState(types);
  }

  private WritePass write(RemainderResolver resolver, Consumer<WritePass> body) {
    return WritePass.runUntilSettled(
        types,
        Duplication::newSink,
        resolver,
        out -> {
          out.shareClasses(() -> classes);
          out.filter =
              (asking, original, written) -> {
                undescribed.note(objectCodec(asking), written);
                return true;
              };
          body.accept(out);
        });
  }

  /** Copies a value for the program, and warns of the fields that the copy lacks. */
  public <V> V duplicate(Codec<V> codec, V value) {
    V copy = of(codec, value);
    undescribed.report(erase(codec), value, copy);
    return copy;
  }

  /** Copies a value, and lets the copy refer to the objects that {@code staysShared} chooses. */
  public Object sharing(Codec<Object> codec, Object value, Predicate<Object> staysShared) {
    RemainderResolver resolver = new RemainderResolver(Baseline.NONE, false);
    WritePass written =
        write(
            resolver,
            out -> {
              out.staysShared = staysShared;
              out.filter =
                  (asking, original, object) -> {
                    if (staysShared.test(object)) {
                      out.linkNextNull(object);
                      return false;
                    }
                    undescribed.note(objectCodec(asking), object);
                    return true;
                  };
              codec.write(out, value);
            });
    Object copy = finish(codec, written, resolver.unmatchedCount == 0);
    undescribed.report(codec, value, copy);
    return copy;
  }

  /**
   * Reads a value that a document has kept as unknown data. The numbered objects in it that the
   * program has already are used as they are.
   */
  public <V> ReadPass.Outcome<V> readKept(
      Function<ReadPass, V> reader, Baseline baseline, int position) {
    WritePass written =
        write(
            new RemainderResolver(baseline, false),
            out -> {
              out.staysShared = object -> !(object instanceof MissingObject);
              out.keepsAllNumbers = true;
              out.copier().writeValue(baseline.origin, position);
            });
    written.finish();
    return read(reader, written, true);
  }

  /** Copies a value with all that its description stores. */
  public <V> V of(Codec<V> codec, V value) {
    RemainderResolver resolver = new RemainderResolver(Baseline.NONE, false);
    WritePass written =
        write(
            resolver,
            out -> {
              out.staysShared = object -> false;
              codec.write(out, value);
            });
    new SaveReview(new SaveChecks(), resolver, false, Set.of(SaveNotice.Kind.DROPPED))
        .logDropped("a duplicate");
    return finish(codec, written, resolver.unmatchedCount == 0);
  }

  /**
   * Copies the value of a component's member for the kernel. Objects of classes within it are not
   * copied here, but by {@code copyOfObject}.
   */
  public Object ofMember(
      Codec<Object> codec,
      Object value,
      UnaryOperator<Object> copyOfObject,
      UnaryOperator<Object> copyIfMade) {
    RemainderResolver resolver = new RemainderResolver(Baseline.NONE, false);
    Set<Object> held = Collections.newSetFromMap(new IdentityHashMap<>());
    WritePass written =
        write(
            resolver,
            out -> {
              out.staysShared = object -> false;
              out.filter =
                  (asking, original, object) -> {
                    undescribed.note(objectCodec(asking), object);
                    if (object instanceof Composed) {
                      held.add(object);
                      out.linkNextNull(object);
                    }
                    return !(object instanceof Composed);
                  };
              codec.write(out, value);
            });
    written.finish();
    written
        .stayingShared()
        .replaceAll((id, object) -> held.contains(object) ? copyOfObject.apply(object) : object);
    written.stayingShared().replaceAll((id, object) -> copyIfMade.apply(object));
    Object copy = readBack(codec, written, resolver.unmatchedCount == 0);
    undescribed.complete(codec, value, copy, copyIfMade);
    return copy;
  }

  /** An object that is being copied into one with other components, and its remainder as read. */
  record Conversion(Remainder.OfObject asRead, Composed source, Composed target) {}

  /**
   * Reads the kept members of a component into one that exists now, and returns their remainder.
   * References that lead back to the source of the conversion then lead to its target.
   */
  @Nullable Remainder readKeptComponent(
      Remainder.OfValue kept, Description description, Object component, Conversion conversion) {
    @Nullable Remainder[] found = new Remainder[1];
    Object unused =
        of(
            new Codec<>() {
              @Override
              public void write(WritePass out, Object value) {
                out.filter =
                    (asking, original, written) -> {
                      boolean leadsBack =
                          written == conversion.source || conversion.asRead.isOf(written);
                      if (leadsBack) {
                        out.linkNextNull(conversion.target);
                      }
                      return !leadsBack;
                    };
                out.copier()
                    .enterCopy(conversion.asRead, pass -> pass.writeWeak(conversion.target));
                out.unknown.writeKept(kept);
              }

              @Override
              public Object read(ReadPass in) {
                int start = in.source.position();
                description.fill(in, component, in.source.beginObject(), start, null);
                found[0] = in.unknown.take();
                return component;
              }

              @Override
              public Map<String, Object> schema(SchemaBuilder schemas) {
                return schemas.ofDescribed(description);
              }
            },
            component);
    return found[0];
  }

  /**
   * Copies a part of a document. The rest is written first, with the part left out. That tells
   * which shared objects are used elsewhere, and what the part replaces.
   */
  public Object ofPart(
      Object part, Baseline baseline, boolean refusesGuesses, Consumer<WritePass> writeDocument) {
    RemainderResolver resolver = new RemainderResolver(baseline, refusesGuesses);
    int[] guessesElsewhere = {0};
    int[] unmatchedElsewhere = {0};
    PartFinder finder = new PartFinder(part);
    WritePass written =
        write(
            resolver,
            out -> {
              WritePass rest = new WritePass(types, newSink(), baseline, resolver);
              rest.filter = finder.filterFor(rest);
              writeDocument.accept(rest);
              rest.sink.discard();
              out.staysShared = object -> object != part && rest.hasWritten(object);
              guessesElsewhere[0] = countGuesses(resolver);
              unmatchedElsewhere[0] = resolver.unmatchedCount;
              out.unknown.writeInPlace(finder.codec(), part, finder.place, finder.guessed);
            });
    if (countGuesses(resolver) > guessesElsewhere[0]) {
      throw new IllegalStateException(
          "the duplicate would get unknown data by a guess, which this document refuses: say what the part replaces with UnknownData.handOver");
    }
    Object copy = finish(finder.codec(), written, resolver.unmatchedCount == unmatchedElsewhere[0]);
    undescribed.report(finder.codec(), part, copy);
    return copy;
  }

  private static int countGuesses(RemainderResolver resolver) {
    return (int) resolver.uncertain().stream().filter(each -> each.guessed() != null).count();
  }

  /** Keeps a write out of one object, and notes how that would have been written. */
  private final class PartFinder {
    private final Object part;
    private @Nullable Codec<Object> codec;
    @Nullable Remainder place;
    boolean guessed;

    PartFinder(Object part) {
      this.part = part;
    }

    WritePass.ObjectFilter filterFor(WritePass out) {
      codec = null;
      return (asking, original, written) -> {
        if (original == part && codec == null) {
          codec = erase(objectCodec(asking));
          place = out.unknown.takePlace();
          guessed = out.unknown.guessed;
        }
        return original != part;
      };
    }

    Codec<Object> codec() {
      return codec != null ? codec : types.codecOfValue(part);
    }
  }

  /** Returns the codec that asks a write's filter. Only the codecs of objects do so. */
  static ObjectCodec<?> objectCodec(ValueWriter<?> asking) {
    return (ObjectCodec<?>) asking;
  }

  @SuppressWarnings("unchecked") // The codec is given only the object that it has asked about.
  private static Codec<Object> erase(Codec<?> codec) {
    return (Codec<Object>) codec;
  }

  public static Sink newSink() {
    return Encodings.newSink(Format.BINARY, UNLIMITED);
  }

  private <V> V finish(Codec<V> codec, WritePass out, boolean marksAll) {
    out.finish();
    return readBack(codec, out, marksAll);
  }

  private <V> V readBack(Codec<V> codec, WritePass out, boolean marksAll) {
    return read(in -> in.readRoot(codec), out, marksAll).value();
  }

  private <V> ReadPass.Outcome<V> read(
      Function<ReadPass, V> reader, WritePass out, boolean marksAll) {
    Source source = Encodings.open(out.sink.finish(), UNLIMITED);
    ReadPass.Options options =
        new ReadPass.Options(new byte[0], false, marksAll, out.stayingShared(), classes);
    return ReadPass.run(types, "", source, options, reader);
  }

  /**
   * Gives the values that copy hooks have made the unknown data of their originals. That is done
   * only if the two objects are stored just the same, since only then is it certain which is which.
   */
  static void followCopyHooks(TypeSystem types, Composed source, Composed target) {
    List<TypedValue> originals = new ArrayList<>();
    List<TypedValue> copies = new ArrayList<>();
    try {
      if (!Arrays.equals(listValues(types, source, originals), listValues(types, target, copies))
          || originals.size() != copies.size()) {
        return;
      }
    } catch (RuntimeException unwritable) {
      return; // A copy need not be fit for saving.
    }
    for (int i = 0; i < originals.size(); i++) {
      Object original = requireNonNull(originals.get(i).value());
      Object copy = requireNonNull(copies.get(i).value());
      OwnerType type = originals.get(i).codec().ownerTypeOf(original);
      Remainder.OfObject remainder =
          type == null || original == copy ? null : type.remainderOf(original);
      if (type != null
          && remainder != null
          && type.carrier == null
          && copy.getClass() == original.getClass()) {
        type.replace(copy, remainder);
      }
    }
  }

  /**
   * Lists the described values within an object, up to other objects of classes, which copy their
   * own.
   */
  private static byte[] listValues(TypeSystem types, Composed object, List<TypedValue> into) {
    WritePass out = new WritePass(types, newSink(), Baseline.NONE, null);
    out.filter =
        (codec, original, written) -> {
          boolean described = !objectCodec(codec).polymorphic();
          if (described) {
            into.add(new TypedValue(TypedValue.erase(codec), written, false));
          }
          return described;
        };
    out.classes().formOf(object).write(out, object);
    return out.sink.finish();
  }
}
