<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tenon</groupId>
    <artifactId>tenon-sample-plugins</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>tenon-sample-checksums</artifactId>
  <description>The checksum command.</description>
</project>
