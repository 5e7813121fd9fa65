<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tenon</groupId>
    <artifactId>tenon-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>tenon-sample-plugins</artifactId>
  <packaging>pom</packaging>
  <description>Plugins written against the public API only. The distribution module tests them.</description>

  <properties>
    <unpublished>true</unpublished>
    <!-- The distribution depends on them, so they are installed all the same. -->
    <maven.install.skip>false</maven.install.skip>
  </properties>

  <modules>
    <module>scene</module>
    <module>shapes</module>
    <module>materials</module>
    <module>stripes</module>
    <module>renderer</module>
    <module>checksums</module>
  </modules>

  <dependencies>
    <dependency>
      <groupId>dev.tenon</groupId>
      <artifactId>tenon-plugins</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
