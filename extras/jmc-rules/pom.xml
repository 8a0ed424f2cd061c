<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.rsrc</groupId>
    <artifactId>rsrc-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>rsrc-jmc-rules</artifactId>
  <name>rsrc-jmc-rules</name>
  <description>Mission Control rules for recordings of rsrc pools.</description>

  <dependencies>
    <dependency>
      <groupId>dev.rsrc</groupId>
      <artifactId>rsrc-analysis</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmc</groupId>
      <artifactId>flightrecorder.rules</artifactId>
      <version>9.1.2</version>
    </dependency>
    <dependency>
      <groupId>dev.rsrc</groupId>
      <artifactId>rsrc-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.rsrc</groupId>
      <artifactId>rsrc-testing</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Mission Control's libraries are automatic modules, so this is one too. -->
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>dev.rsrc.jmc</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
