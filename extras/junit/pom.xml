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

  <artifactId>rsrc-junit</artifactId>
  <name>rsrc-junit</name>
  <description>A JUnit 5 extension that fails a test which leaves pooled resources live.</description>

  <dependencies>
    <dependency>
      <groupId>dev.rsrc</groupId>
      <artifactId>rsrc-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.rsrc</groupId>
      <artifactId>rsrc-testing</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
