package dev.tenon.serialization;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file that is replaced passes on to its successor, besides its name.
 *
 * @param posix null if the file does not exist, or its system has no such attributes
 */
record KeptAttributes(Path file, @Nullable PosixFileAttributes posix) {
  static KeptAttributes of(Path file) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
    return new KeptAttributes(
        file, view != null && Files.exists(file) ? view.readAttributes() : null);
  }

  /** Until the successor has the permissions of the old file, nobody else may open it. */
  FileAttribute<?>[] atCreation() {
    return posix == null
        ? new FileAttribute<?>[0]
        : new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
        };
  }

  void giveTo(Path successor) throws IOException {
    try {
      giveUserDefined(successor);
    } catch (FileSystemException unavailable) {
      // This file system has none of these, or no room for them. The content matters more.
    }
    if (posix != null) {
      givePosix(posix, Files.getFileAttributeView(successor, PosixFileAttributeView.class));
    } else if (Files.exists(file)) {
      giveAccessControlList(successor);
    }
  }

  private void giveUserDefined(Path successor) throws IOException {
    UserDefinedFileAttributeView old =
        Files.getFileAttributeView(file, UserDefinedFileAttributeView.class);
    if (old != null && Files.exists(file)) {
      for (String name : old.list()) {
        ByteBuffer value = ByteBuffer.allocate(old.size(name));
        old.read(name, value);
        Files.getFileAttributeView(successor, UserDefinedFileAttributeView.class)
            .write(name, value.flip());
      }
    }
  }

  private void giveAccessControlList(Path successor) throws IOException {
    AclFileAttributeView old = Files.getFileAttributeView(file, AclFileAttributeView.class);
    if (old != null) {
      List<AclEntry> entries = old.getAcl();
      AclFileAttributeView fresh =
          Files.getFileAttributeView(successor, AclFileAttributeView.class);
      // Setting the entries that the folder has given would end their inheritance.
      if (!entries.equals(fresh.getAcl())) {
        fresh.setAcl(entries);
      }
    }
  }

  private static void givePosix(PosixFileAttributes old, PosixFileAttributeView fresh)
      throws IOException {
    try {
      fresh.setGroup(old.group());
      fresh.setOwner(old.owner());
    } catch (FileSystemException notPermitted) {
      // Only a privileged process may give a file away.
    }
    PosixFileAttributes now = fresh.readAttributes();
    String mode = PosixFilePermissions.toString(old.permissions());
    if (!now.group().equals(old.group())) {
      // What the old group was allowed is not meant for this one, which so far counted as others.
      mode = mode.substring(0, 3) + mode.substring(6).repeat(2);
    }
    if (!PosixFilePermissions.toString(now.permissions()).equals(mode)) {
      fresh.setPermissions(PosixFilePermissions.fromString(mode));
    }
  }
}
