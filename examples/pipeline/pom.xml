<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tenon</groupId>
    <artifactId>tenon-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <groupId>com.example</groupId>
  <artifactId>pipeline</artifactId>
  <packaging>pom</packaging>
  <description>A host application whose steps are plugins.</description>

  <modules>
    <module>app</module>
    <module>basics</module>
    <module>quotes-1</module>
    <module>quotes-2</module>
    <module>end-to-end</module>
  </modules>

  <properties>
    <unpublished>true</unpublished>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <build>
    <finalName>${project.artifactId}</finalName>
  </build>
</project>
