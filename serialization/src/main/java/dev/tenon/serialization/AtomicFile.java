package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.internal.DraftFile;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;

/**
 * Saves a file all or nothing. The bytes go to a hidden file beside it, which takes its place only
 * when they are complete and on the disk. Thread-safe; of several saves to one file, the last wins.
 */
public final class AtomicFile {
  private static final int MAX_LINKS = 40;

  /** Produces the bytes of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes everything to {@code out}, which is buffered and need not be closed. */
    void writeTo(OutputStream out) throws Exception;
  }

  private AtomicFile() {}

  /**
   * Creates or replaces {@code file}. If {@code content} throws, the disk is full or the thread is
   * interrupted, the result is a failure, an existing file is untouched and no other is left. A
   * killed process may leave the hidden file, {@code .NAME.*.tmp}, but never half of {@code file}.
   *
   * <p>A symbolic link is followed. An existing file keeps its POSIX permissions, and its owner and
   * group where the system allows; another group gets only what others had. It also keeps its
   * user-defined attributes, and on Windows its access control list. A read-only file is refused. A
   * device or pipe is written to directly, once the content is complete. So is a name for an open
   * descriptor, such as {@code /dev/stdout}: a file behind it is added to, and never replaced.
   */
  public static Result<Void> write(Path file, Content content) {
    requireNonNull(file, "file");
    requireNonNull(content, "content");
    return Result.attempt(() -> save(file, content));
  }

  private static void save(Path file, Content content) throws Exception {
    if (Files.isDirectory(file)) {
      throw new FileSystemException(file.toString(), null, "is a folder, not a file");
    }
    Path target = followLinks(file);
    if (isDescriptor(target) || (Files.exists(file) && !Files.isRegularFile(file))) {
      ByteArrayOutputStream whole = new ByteArrayOutputStream();
      content.writeTo(whole);
      writeDirectly(target, whole.toByteArray());
      return;
    }
    Path folder = requireNonNull(target.getParent());
    if (!Files.isDirectory(folder)) {
      throw new FileSystemException(file.toString(), null, "its folder does not exist");
    }
    if (!Files.isWritable(folder) || (Files.exists(target) && !Files.isWritable(target))) {
      throw new AccessDeniedException(file.toString());
    }
    try {
      replace(target, content);
    } catch (IOException e) {
      throw new ResultException(BaseError.from(e).withContext("cannot save " + file));
    }
    syncFolder(folder);
  }

  private static void writeDirectly(Path target, byte[] bytes) throws IOException {
    if (!isDescriptor(target)) {
      Files.write(target, bytes, StandardOpenOption.WRITE);
      return;
    }
    String number = String.valueOf(target.getFileName());
    if (number.matches("[12]")
        && Files.isSameFile(target, target.getFileSystem().getPath("/dev/fd", number))) {
      // Opening it anew would give a second offset, and later output would overwrite these bytes.
      (number.equals("1") ? StandardStreams.OUT : StandardStreams.ERR).write(bytes);
    } else {
      Files.write(target, bytes, StandardOpenOption.APPEND);
    }
  }

  /** Tells whether a path names an open descriptor of a process, as on Linux and the BSDs. */
  private static boolean isDescriptor(Path path) throws IOException {
    Path folder = path.getParent();
    return folder != null
        && Files.isDirectory(folder)
        && folder.toRealPath().toString().matches("/dev/fd|/proc/\\d+(/task/\\d+)?/fd");
  }

  /** The descriptors 1 and 2, which must stay open. */
  private static final class StandardStreams {
    static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);
    static final OutputStream ERR = new FileOutputStream(FileDescriptor.err);
  }

  /**
   * Unlike {@code toRealPath}, also follows a link to a file that does not exist yet, and stops at
   * a descriptor.
   */
  private static Path followLinks(Path file) throws IOException {
    Path target = file.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(target) && !isDescriptor(target); links++) {
      if (links == MAX_LINKS) {
        throw new FileSystemLoopException(file.toString());
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    return target;
  }

  private static void replace(Path target, Content content) throws Exception {
    KeptAttributes attributes = KeptAttributes.of(target);
    Set<StandardOpenOption> create =
        Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    DraftFile draft = DraftFile.beside(target);
    FileChannel channel = FileChannel.open(draft.path(), create, attributes.atCreation());
    try (draft) {
      try (channel) {
        OutputStream out = new Unclosable(Channels.newOutputStream(channel));
        content.writeTo(out);
        out.flush();
        attributes.giveTo(draft.path());
        channel.force(true);
      }
      draft.commit();
    }
  }

  private static void syncFolder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
      channel.force(true);
    } catch (IOException unsupported) {
      // Windows cannot open a folder. The file is in place either way.
    }
  }

  /** Survives encoders that close what they write to, and writes large arrays in pieces. */
  private static final class Unclosable extends BufferedOutputStream {
    private static final int PIECE = 1 << 16;

    Unclosable(OutputStream out) {
      super(out, PIECE);
    }

    @Override
    public synchronized void write(byte[] bytes, int from, int length) throws IOException {
      // A channel copies each write into native memory of that size, and its thread keeps it.
      for (int done = 0; done < length; done += PIECE) {
        super.write(bytes, from + done, Math.min(PIECE, length - done));
      }
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }
}
