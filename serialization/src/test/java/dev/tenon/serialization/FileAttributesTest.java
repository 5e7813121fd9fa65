package dev.tenon.serialization;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.util.List;
import org.junit.jupiter.api.Test;

/** On a file system in memory, since not every real one has these attributes. */
class FileAttributesTest {
  @Test
  void aSaveKeepsTheAccessControlListAndTheUserDefinedAttributes() throws IOException {
    try (FileSystem system =
        Jimfs.newFileSystem(
            Configuration.windows().toBuilder()
                .setAttributeViews("basic", "acl", "user")
                .build())) {
      Path file = Files.writeString(system.getPath("scene.json"), "old");
      List<AclEntry> onlyAda =
          List.of(
              AclEntry.newBuilder()
                  .setType(AclEntryType.ALLOW)
                  .setPrincipal(system.getUserPrincipalLookupService().lookupPrincipalByName("ada"))
                  .setPermissions(AclEntryPermission.READ_DATA, AclEntryPermission.WRITE_DATA)
                  .build());
      Files.setAttribute(file, "acl:acl", onlyAda);
      Files.setAttribute(file, "user:tag", "draft".getBytes(UTF_8));

      AtomicFile.write(file, out -> out.write("new".getBytes(UTF_8))).orThrow();

      assertThat(Files.readString(file)).isEqualTo("new");
      assertThat(Files.getAttribute(file, "acl:acl")).isEqualTo(onlyAda);
      assertThat(Files.getAttribute(file, "user:tag")).isEqualTo("draft".getBytes(UTF_8));
    }
  }
}
