<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tenon</groupId>
    <artifactId>tenon-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>tenon-jobs</artifactId>
  <name>Tenon jobs</name>
  <description>Jobs, groups, queues, parallel loops, conditions and locks.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tenon</groupId>
      <artifactId>tenon-kernel</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.lincheck</groupId>
      <artifactId>lincheck</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>tools.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Lincheck follows static fields into whatever other tests have left, so it gets its own JVM. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>lincheck,${excludedGroups}</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>lincheck</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>lincheck</groups>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- A short run of jcstress, which checks the memory orders. -->
    <profile>
      <id>full</id>
      <properties>
        <jcstress.version>0.16</jcstress.version>
        <jcstress.options>-iters 1 -time 100 -jvmArgs "-XX:-TieredCompilation"</jcstress.options>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.openjdk.jcstress</groupId>
          <artifactId>jcstress-core</artifactId>
          <version>${jcstress.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>stress-compile</id>
                <phase>pre-integration-test</phase>
                <goals>
                  <goal>testCompile</goal>
                </goals>
                <configuration>
                  <useModulePath>false</useModulePath>
                  <compileSourceRoots>${project.basedir}/src/stress/java</compileSourceRoots>
                  <outputDirectory>${project.build.directory}/stress/classes</outputDirectory>
                  <generatedTestSourcesDirectory>${project.build.directory}/stress/sources</generatedTestSourcesDirectory>
                  <compilerArgs combine.self="override"/>
                  <annotationProcessorPaths combine.self="override">
                    <path>
                      <groupId>org.openjdk.jcstress</groupId>
                      <artifactId>jcstress-core</artifactId>
                      <version>${jcstress.version}</version>
                    </path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <executions>
              <execution>
                <id>jcstress</id>
                <phase>integration-test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <workingDirectory>${project.build.directory}/stress</workingDirectory>
                  <classpathScope>test</classpathScope>
                  <commandlineArgs>-cp "classes${path.separator}%classpath" org.openjdk.jcstress.Main -m quick -sc false ${jcstress.options}</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- mvn -Pfull,stress -pl jobs -am verify: a long soak, more Lincheck schedules, more jcstress. -->
    <profile>
      <id>stress</id>
      <properties>
        <jcstress.options>-iters 2 -time 100</jcstress.options>
        <tenon.graphs>10000</tenon.graphs>
        <tenon.effort>4</tenon.effort>
        <excludedGroups>nothing</excludedGroups>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <systemPropertyVariables>
                <tenon.graphs>${tenon.graphs}</tenon.graphs>
                <tenon.effort>${tenon.effort}</tenon.effort>
              </systemPropertyVariables>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
