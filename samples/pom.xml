<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.klaim</groupId>
    <artifactId>klaim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>klaim-samples</artifactId>
  <description>Sample programs, each run by a test.</description>

  <properties>
    <module.name>org.klaim.samples</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.klaim</groupId>
      <artifactId>klaim-net</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.klaim</groupId>
      <artifactId>klaim-client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.klaim</groupId>
      <artifactId>klaim-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
